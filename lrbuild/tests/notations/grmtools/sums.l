%%
let "LET"
[0-9]+ "INT"
[a-z]+ 'NAME'
".*?" "STRING"
/\*.*?\*/ ;
\+ "+"
- "-"
, ","
= "="
\( "("
\) ")"
[\t\n ]+ ;
. "UNMATCHED"
