/* The syntax of SMT-LIB 2.7, with the commands of Z3 that tools lean on. One call reads one command
 * and builds its tree; the value of a '(' is the list that it opens. */
%require "3.6"
%define api.pure full
%define api.prefix {smtlib_}
%define api.token.prefix {SMT_}
%define api.value.type {Sexp *}
%define parse.error custom
%param {Reader *reader}
%expect 0

%code requires {
#include "syntax/reader.h"
}

%code provides {
void smtlib_start(Reader *reader);
int smtlib_lex(Sexp **value, Reader *reader);
}

%code {
#define LIST SEXP_FILL
#define YYMALLOC(size) pool_resize(&reader->cursor.env->scratch, NULL, size)
#define YYFREE pool_free
#define smtlib_error(reader, message) fail_out_of_memory((reader)->cursor.env)
}

%token START_COMMAND START_REPLY START_TERM
%token ASSERT "assert" ASSERT_SOFT "assert-soft" CHECK_SAT "check-sat"
%token CHECK_SAT_ASSUMING "check-sat-assuming" CHECK_SAT_USING "check-sat-using"
%token DECLARE_CONST "declare-const" DECLARE_DATATYPE "declare-datatype"
%token DECLARE_DATATYPES "declare-datatypes" DECLARE_FUN "declare-fun" DECLARE_SORT "declare-sort"
%token DECLARE_SORT_PARAMETER "declare-sort-parameter"
%token DEFINE_CONST "define-const" DEFINE_FUN "define-fun" DEFINE_FUN_REC "define-fun-rec"
%token DEFINE_FUNS_REC "define-funs-rec" DEFINE_SORT "define-sort" ECHO "echo" EVAL "eval"
%token EXIT "exit" GET_ASSERTIONS "get-assertions" GET_ASSIGNMENT "get-assignment"
%token GET_INFO "get-info" GET_MODEL "get-model" GET_OBJECTIVES "get-objectives"
%token GET_OPTION "get-option" GET_PROOF "get-proof" GET_UNSAT_ASSUMPTIONS "get-unsat-assumptions"
%token GET_UNSAT_CORE "get-unsat-core" GET_VALUE "get-value" MAXIMIZE "maximize"
%token MINIMIZE "minimize" POP "pop" PUSH "push" RESET "reset" RESET_ASSERTIONS "reset-assertions"
%token SET_INFO "set-info" SET_LOGIC "set-logic" SET_OPTION "set-option"
%token BANG "!" UNDERSCORE "_" AS "as" BINDER "a quantifier" LET "let" MATCH "match"
%token SYMBOL "a symbol" KEYWORD "a keyword" PATTERN ":pattern" NUMERAL "a numeral"
%token DECIMAL "a decimal" BITS "a bit string" STRING "a string"

%%

/* Accepting at once keeps the parser from waiting for the token after the last. */
input
  : START_COMMAND command  { reader->result = $2; YYACCEPT; }
  | START_REPLY s_expr     { reader->result = $2; YYACCEPT; }
  | START_TERM term        { reader->result = $2; }
  | START_COMMAND
  | START_REPLY
  ;

command
  : '(' bare_command ')'                              { $$ = LIST($1, $2); }
  | '(' "assert" term ')'                             { $$ = LIST($1, $2, $3); }
  | '(' term_command term attributes ')'              { $$ = LIST($1, $2, $3, $4); }
  | '(' "check-sat" terms ')'                         { $$ = LIST($1, $2, $3); }
  | '(' "check-sat-assuming" any_terms   ')'          { $$ = LIST($1, $2, $3); }
  | '(' "check-sat-using" s_expr s_exprs ')'          { $$ = LIST($1, $2, $3, $4); }
  | '(' "declare-const" SYMBOL sort ')'               { $$ = LIST($1, $2, $3, $4); }
  | '(' "declare-datatype" SYMBOL s_list ')'          { $$ = LIST($1, $2, $3, $4); }
  | '(' "declare-datatypes" s_list s_list ')'         { $$ = LIST($1, $2, $3, $4); }
  | '(' "declare-fun" SYMBOL sort_list sort ')'       { $$ = LIST($1, $2, $3, $4, $5); }
  | '(' "declare-sort" SYMBOL optional_numeral ')'    { $$ = LIST($1, $2, $3, $4); }
  | '(' "declare-sort-parameter" SYMBOL ')'           { $$ = LIST($1, $2, $3); }
  | '(' "define-const" SYMBOL sort term ')'           { $$ = LIST($1, $2, $3, $4, $5); }
  | '(' definer SYMBOL parameters sort term ')'       { $$ = LIST($1, $2, $3, $4, $5, $6); }
  | '(' "define-funs-rec" heading_list term_list ')'  { $$ = LIST($1, $2, $3, $4); }
  | '(' "define-sort" SYMBOL symbol_list sort ')'     { $$ = LIST($1, $2, $3, $4, $5); }
  | '(' "echo" STRING ')'                             { $$ = LIST($1, $2, $3); }
  | '(' getter KEYWORD ')'                            { $$ = LIST($1, $2, $3); }
  | '(' "get-value" term_list ')'                     { $$ = LIST($1, $2, $3); }
  | '(' level_command optional_numeral ')'            { $$ = LIST($1, $2, $3); }
  | '(' "set-logic" SYMBOL ')'                        { $$ = LIST($1, $2, $3); }
  | '(' setter KEYWORD optional_value ')'             { $$ = LIST($1, $2, $3, $4); }
  ;

bare_command
  : "exit" | "get-assertions" | "get-assignment" | "get-model" | "get-objectives" | "get-proof"
  | "get-unsat-assumptions" | "get-unsat-core" | "reset" | "reset-assertions"
  ;
term_command  : "assert-soft" | "eval" | "maximize" | "minimize" ;
definer       : "define-fun" | "define-fun-rec" ;
getter        : "get-info" | "get-option" ;
setter        : "set-info" | "set-option" ;
level_command : "push" | "pop" ;

term
  : literal
  | qualified
  | '(' qualified term terms ')'                      { $$ = LIST($1, $2, $3, $4); }
  | '(' "let" binding_list term ')'                   { $$ = LIST($1, $2, $3, $4); }
  | '(' BINDER variable_list term ')'                 { $$ = LIST($1, $2, $3, $4); }
  | '(' "match" term case_list ')'                    { $$ = LIST($1, $2, $3, $4); }
  | '(' "!" term attribute attributes ')'             { $$ = LIST($1, $2, $3, $4, $5); }
  ;

literal    : NUMERAL | DECIMAL | BITS | STRING ;
qualified  : identifier | '(' "as" identifier sort ')'      { $$ = LIST($1, $2, $3, $4); } ;
identifier : SYMBOL | '(' "_" SYMBOL s_expr s_exprs ')'     { $$ = LIST($1, $2, $3, $4, $5); } ;
sort       : identifier | '(' SYMBOL sort sorts ')'         { $$ = LIST($1, $2, $3, $4); } ;
binding    : '(' SYMBOL term ')'                            { $$ = LIST($1, $2, $3); } ;
variable   : '(' SYMBOL sort ')'                            { $$ = LIST($1, $2, $3); } ;
heading    : '(' SYMBOL parameters sort ')'                 { $$ = LIST($1, $2, $3, $4); } ;
case       : '(' pattern term ')'                           { $$ = LIST($1, $2, $3); } ;
pattern    : pattern_name | '(' SYMBOL pattern_names ')'    { $$ = LIST($1, $2, $3); } ;
pattern_name : SYMBOL | "_" ;

/* A keyword and its value stay side by side in the enclosing list. */
attribute
  : KEYWORD optional_value                            { $$ = $2 ? sexp_after($1, $2) : $1; }
  | ":pattern" any_terms                              { $$ = sexp_after($1, $2); }
  ;
attributes
  : %empty                                            { $$ = NULL; }
  | attributes attribute                              { sexp_after($1, $2->next ? $2->next : $2);
                                                        $$ = $2; }
  ;
optional_value   : %empty { $$ = NULL; } | literal | SYMBOL | s_list ;
optional_numeral : %empty { $$ = NULL; } | NUMERAL ;

/* Datatypes are read as s-expressions too: tools still send the syntax from before 2.6, which one
 * token of lookahead cannot tell from the standard's. front/datatypes.c checks both. */
s_expr : literal | SYMBOL | KEYWORD | ":pattern" | reserved | s_list ;
reserved : "!" | "_" | "as" | BINDER | "let" | "match" ;

s_list        : '(' s_exprs ')'            { $$ = LIST($1, $2); } ;
any_terms     : '(' terms ')'              { $$ = LIST($1, $2); } ;
sort_list     : '(' sorts ')'              { $$ = LIST($1, $2); } ;
symbol_list   : '(' symbols ')'            { $$ = LIST($1, $2); } ;
parameters    : '(' variables ')'          { $$ = LIST($1, $2); } ;
term_list     : '(' term terms ')'         { $$ = LIST($1, $2, $3); } ;
binding_list  : '(' binding bindings ')'   { $$ = LIST($1, $2, $3); } ;
variable_list : '(' variable variables ')' { $$ = LIST($1, $2, $3); } ;
heading_list  : '(' heading headings ')'   { $$ = LIST($1, $2, $3); } ;
case_list     : '(' case cases ')'         { $$ = LIST($1, $2, $3); } ;

s_exprs       : %empty { $$ = NULL; } | s_exprs s_expr              { $$ = sexp_after($1, $2); } ;
terms         : %empty { $$ = NULL; } | terms term                  { $$ = sexp_after($1, $2); } ;
sorts         : %empty { $$ = NULL; } | sorts sort                  { $$ = sexp_after($1, $2); } ;
symbols       : %empty { $$ = NULL; } | symbols SYMBOL              { $$ = sexp_after($1, $2); } ;
bindings      : %empty { $$ = NULL; } | bindings binding            { $$ = sexp_after($1, $2); } ;
variables     : %empty { $$ = NULL; } | variables variable          { $$ = sexp_after($1, $2); } ;
headings      : %empty { $$ = NULL; } | headings heading            { $$ = sexp_after($1, $2); } ;
cases         : %empty { $$ = NULL; } | cases case                  { $$ = sexp_after($1, $2); } ;
pattern_names : %empty { $$ = NULL; } | pattern_names pattern_name  { $$ = sexp_after($1, $2); } ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, Reader *reader) {
  yysymbol_kind_t tokens[YYNTOKENS];
  const char *names[YYNTOKENS];
  const int count = yypcontext_expected_tokens(context, tokens, YYNTOKENS);
  for (int i = 0; i < count; i++)
    names[i] = yysymbol_name(tokens[i]);
  fail_on_syntax(reader, names, (size_t)count);
}
