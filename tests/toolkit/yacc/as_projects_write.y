/* All that a reader must pass over or understand. %% { ' " */
%require "3.2"
%{
/* %} in a comment */ static const char *text = "%} in a string";
%}
%define api.pure full
%define api.value.type {std::variant<int, char>}
%define parse.error "verbose"
%name-prefix="calc_"
%code requires { struct node { int n; }; }
%parse-param {void *scanner} {int *result}
%union value { int number; char *text; }
%destructor { free($$); } <text> <*> <>
%expect 1

%token <number> NUM 258 "number" <std::map<int, p->q>> NAME _("name"),
       ARROW "->" END 0 "end of file"
%nterm <number> item-list
%type <number> exp a.b
%precedence LOW
%left '+' '\055';
%right "->"
%start unit
%%
exp[result]: exp[left] '+' exp[right] { $result = $left + $right; }
   | exp '-' exp   { if ($3 == '}') puts("}\"{"); /* } */ // }
                   }
   | exp ARROW exp %prec '+'
   | '-' exp %prec LOW { $$ = 1000 * $2; }
   | "number"
   | a.b

// The rule above has no semicolon.
a.b : NAME | a.b '.' <number>{ $$ = 0; }[mid] "name" { } { }
unit: item-list ; ;
%token LATE;
item-list
   : %empty
   | item-list exp '\n'
   ;
   | item-list error '\x0a' { yyerrok; }
   | item-list LATE exp exp
%%
int main(void) { return '{' + "unclosed
