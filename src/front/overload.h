/* Names that stand for several functions, which their sorts tell apart. */
#pragma once

#include "front/application.h"

/* The one that the application fits; the newest if none does. Fails if several do. */
const Decl *choose_overload(const Application *a, const Decl *newest);

/* The constructor of that datatype among them; the newest if there is none. */
const Decl *choose_constructor(const Decl *newest, Sort datatype);
