/* The scanner of a small settings language. flex_port.rs loads this file as it is. */
%option noyywrap nodefault stack
%x COMMENT QUOTED

%{
#include <stdio.h>
enum { SET = 1, NAME, NUMBER, RANGE, STRING, PUNCT, BAD, UNCLOSED };
static char string[256];
static size_t length;
static int line = 1;

static void append(char c) { if (length < sizeof string - 1) string[length++] = c; }
%}

LETTER  [[:alpha:]_]
DIGITS  [[:digit:]]+

%%
^(?i:set)                       return SET;
"@"/{LETTER}                    yymore();
{LETTER}({LETTER}|{DIGITS})*    return NAME;
{DIGITS}("."{DIGITS}?)?         return NUMBER;
{DIGITS}".."                    { yyless(yyleng - 2); return NUMBER; }
".."                            return RANGE;
[=,;]                           return PUNCT;
[ \t\r]+                        ;
<INITIAL,COMMENT>\n             line++;
<INITIAL,COMMENT>"(*"           yy_push_state(COMMENT);
\"                              { length = 0; BEGIN(QUOTED); }
.                               return BAD;

<COMMENT>{
  "*)"                          yy_pop_state();
  .                             ;
}

<QUOTED>{
  \\t                           append('\t');
  \\. |
  [^"\n]                        append(yytext[yyleng - 1]);
  \"                            { BEGIN(INITIAL); return STRING; }
  \n                            { yyless(0); BEGIN(INITIAL); return UNCLOSED; }
}

<COMMENT,QUOTED><<EOF>>         { BEGIN(INITIAL); return UNCLOSED; }
%%

int main(void) {
    static const char *names[] =
        { "", "SET", "NAME", "NUMBER", "RANGE", "STRING", "PUNCT", "BAD", "UNCLOSED" };
    for (int kind; (kind = yylex());) {
        string[length] = 0;
        printf("%d %s [%s]\n", line, names[kind], kind == STRING ? string : kind == UNCLOSED ? "" : yytext);
    }
    return 0;
}
