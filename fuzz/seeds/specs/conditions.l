%{
#define LEAVE BEGIN(INITIAL)
%}
%option stack noyywrap
%x COMMENT
%s AFTER
D   [0-9]
ID  [[:alpha:]_]({D}|[a-z]{-}[x])*
%%
^"#".*$         ;
{D}{1,3}/".."   return INT;
(?i:if) |
{ID}            { yylval = "}"; BEGIN AFTER; return NAME; }
"/*"            yy_push_state(COMMENT);
<COMMENT>{
  "*/"          yy_pop_state();
  [^*]+|\x2a    yymore();
  <<EOF>>       { LEAVE; yyterminate(); }
}
<AFTER>""/\(    BEGIN(0);
<*>\101|.|\n    { if (c) { yyless(0); REJECT; } /* ' */ return *yytext; }
%%
void leave(void) { LEAVE; }
