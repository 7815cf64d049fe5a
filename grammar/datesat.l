/* The tokens of the DateSAT language. syntax/infix.c finds where statements end, and which words
 * are operators. */
%top{
#include "syntax/infix.h"
}

%option reentrant prefix="infix_flex_" extra-type="Infix *"
%option batch never-interactive 8bit nodefault
%option noyywrap nounput noinput noyyalloc noyyrealloc noyyfree

%{
#include "datesat.tab.h"

#define YY_DECL int infix_scan(InfixToken *token, yyscan_t yyscanner)
#define YY_INPUT(buffer, result, size) \
  ((result) = (int)read_memory(&yyextra->input, buffer, (size_t)(size)))
#define YY_USER_ACTION advance(yyextra, (size_t)yyleng);
#define YY_FATAL_ERROR(message) fail_out_of_memory(yyget_extra(yyscanner)->cursor.env)

#define REFUSE(...) fail(yyextra->cursor.env, yyextra->cursor.token, __VA_ARGS__)
#define ATOM(kind, name) (fill(token, yyextra, kind, (size_t)yyleng), (name))
#define SIGN(name) ATOM(SEXP_OPERATOR, name)

static void advance(Infix *infix, size_t size) {
  Cursor *cursor = &infix->cursor;
  cursor_advance(cursor, infix->offset, size);
  if (infix->one_statement && cursor->next.line != cursor->token.line)
    cursor->next = (Position){cursor->token.line, cursor->token.column + (uint32_t)size};
  infix->offset += size;
}

static void fill(InfixToken *token, Infix *infix, SexpKind kind, size_t size) {
  const size_t quote = kind == SEXP_STRING;
  token->start = infix->offset - size;
  token->end = infix->offset;
  token->value =
      sexp_new(&infix->trees, kind, infix->cursor.token, token->start + quote, size - 2 * quote);
}
%}

digit  [0-9]
date   {digit}{4}"-"{digit}{2}"-"{digit}{2}
clock  {digit}{2}(":"{digit}{2}){1,2}("."{digit}+)?
more   [\x80-\xBF]
/* Letters of any script: UTF-8 outside the blocks of signs, spaces and punctuation. */
wide   [\xC3-\xDF]{more}|[\xE0\xE1\xE3-\xED]{more}{2}|[\xF0-\xF4]{more}{3}
letter [a-zA-Z_]|{wide}

%%

[ \t\n\r\f\v]+|"#".*        ;
"\xC2\xA0"|"\xEF\xBB\xBF"   ; /* a no-break space; the mark of a file that was appended */

{letter}({letter}|{digit})* return ATOM(SEXP_SYMBOL, INFIX_NAME);
{digit}+                    return ATOM(SEXP_NUMERAL, INFIX_NUMBER);
(0|[1-9]{digit}*)"."{digit}+ return ATOM(SEXP_DECIMAL, INFIX_NUMBER);
\"[^"\n\0]*\"|'[^'\n\0]*'   return ATOM(SEXP_STRING, INFIX_STRING);

"->"|"=>"                   return SIGN(INFIX_IMPLIES);
"||"                        return SIGN(INFIX_OR);
"&&"                        return SIGN(INFIX_AND);
"!"                         return SIGN(INFIX_NOT);
"=="|"!="                   return SIGN(INFIX_EQUALITY);
[<>]"="?                    return SIGN(INFIX_ORDER);
".."                        return SIGN(INFIX_THROUGH);
[-+*/%.,:()=]               return SIGN(yytext[0]);

"<>"                        REFUSE("unexpected '<>'; inequality is !=");
"//"                        REFUSE("unexpected '//'; a comment starts with #, and whole division is div(a, b)");
[&|]                        REFUSE("unexpected '%s'; write it twice", yytext);
"/*"                        REFUSE("unexpected '/*'; a comment starts with #");
"..."|"..<"|"..="           REFUSE("unexpected '%s'; a range is first..last, and has both ends", yytext);
[\[{]                       REFUSE("unexpected '%s'; a list has parentheses, as in x.month in (1, 2)", yytext);
"?"                         REFUSE("unexpected '?'; c ? a : b is written ite(c, a, b)");
["']                        REFUSE("this string has no closing quote");
{date}                      REFUSE("a date is written Date(\"%s\")", yytext);
{date}"T"{clock}            REFUSE("a date with a time is written DateTime(\"%.80s\")", yytext);
{date}"T"{clock}("Z"|[-+]{clock}) REFUSE("an instant is written Instant(\"%.80s\")", yytext);
{digit}+("."{digit}+){2}    REFUSE("'%.80s' is no number; a date is written Date(2024, 1, 31)", yytext);
{digit}+"."{digit}+         REFUSE("'%.80s' starts with a spare zero; a number is written as 1000.5", yytext);
{digit}+("."{digit}+)?[eE][-+]?{digit}+ REFUSE("'%.80s' has an exponent; write all its digits", yytext);
[\xC0-\xFF]{more}{0,1}|[\xE0-\xFF]{more}{2}|. fail_on_character(&yyextra->cursor, yytext, (size_t)yyleng);

%%

void *yyalloc(yy_size_t size, yyscan_t scanner) { return yyrealloc(NULL, size, scanner); }

void *yyrealloc(void *memory, yy_size_t size, yyscan_t scanner) {
  return pool_resize(yyget_extra(scanner)->cursor.pool, memory, size);
}

void yyfree(void *memory, yyscan_t scanner) { pool_free(memory); }

void infix_start(Infix *infix) { yylex_init_extra(infix, &infix->scanner); }
void infix_stop(Infix *infix) { yylex_destroy(infix->scanner); }
