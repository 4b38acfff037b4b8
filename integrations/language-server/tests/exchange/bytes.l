/* Rules on bytes, which cut characters and CRLF in two. */
%%
[a-z]+      return NAME;
\"[^"]*\"   return STRING;
[ ]         ;
.|\n        return BYTE;
