%{

package yaccjson
%}

// One pointer keeps the parser's stack, which it copies at every move, small.
%union {
	node *Node
}

%token <node> tString tScalar
%token tInvalid
%type <node> value members elements

%%

document: value { yylex.(*lexer).root = $1 }

value:
	tString
|	tScalar
|	'{' '}'          { $$ = &Node{text: "{}"} }
|	'[' ']'          { $$ = &Node{text: "[]"} }
|	'{' members '}'  { $$ = $2 }
|	'[' elements ']' { $$ = $2 }

members:
	tString ':' value             { $$ = &Node{text: "{}", children: []*Node{$1, $3}} }
|	members ',' tString ':' value { $1.children = append($1.children, $3, $5) }

elements:
	value              { $$ = &Node{text: "[]", children: []*Node{$1}} }
|	elements ',' value { $1.children = append($1.children, $3) }
