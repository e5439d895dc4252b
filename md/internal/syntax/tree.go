package syntax

import "github.com/alecthomas/participle/v2/lexer"

// A File is one file of a description.
type File struct {
	Tokens       []lexer.Token
	Declarations []*Declaration `parser:"( @@ | ';' )*"`
}

// A Declaration has exactly one of its alternatives set.
type Declaration struct {
	Pos         lexer.Position
	Tokens      []lexer.Token
	Rule        *Rule                     `parser:"  'rule':Keyword @@"`
	Instruction *Instruction              `parser:"| 'instruction':Keyword @@"`
	Action      *Action                   `parser:"| 'action':Keyword @@"`
	Loop        *Loop                     `parser:"| 'for':Keyword @@"`
	If          *Conditional[Declaration] `parser:"| 'if':Keyword @@"`
	Include     *Word                     `parser:"| 'include':Keyword @@"`
	Option      *Option                   `parser:"| 'option':Keyword @@"`
	Function    *Function                 `parser:"| @@"`
	Mode        *Mode                     `parser:"| 'mode':Keyword @@"`
	Registers   []*Register               `parser:"| 'register':Keyword @@ ( ',' @@ )*"`
	Class       *Class                    `parser:"| 'class':Keyword @@"`
	Flags       []*Word                   `parser:"| 'flags':Keyword @@ ( ',' @@ )*"`
	Lacks       []*Lack                   `parser:"| 'lacks':Keyword @@ ( ',' @@ )*"`
	Type        *Type                     `parser:"| 'type':Keyword @@"`
	Section     *Section                  `parser:"| @@"`
	Nonterminal *Signature                `parser:"| 'nonterminal':Keyword @@"`
	Extern      *Extern                   `parser:"| 'extern':Keyword @@"`
	Precedence  *Precedence               `parser:"| @@"`
	Start       *Word                     `parser:"| 'start':Keyword @@"`
	Expect      *Word                     `parser:"| 'expect':Keyword @@"`
	Machine     *Word                     `parser:"| 'machine':Keyword @@"`
}

// A Word is a name, a number or a string.
type Word struct {
	Pos    lexer.Position
	Name   string `parser:"  @Name"`
	Quoted string `parser:"| ( @String"`
	Suffix string `parser:"    @Suffix? )"`
	Number string `parser:"| @( '-'? Int )"`
}

// A Loop repeats declarations, once for each row of values.
type Loop struct {
	Variables []*Word        `parser:"@@ ( ',' @@ )* 'in'"`
	Rows      []*Row         `parser:"@@ ( ',' @@ )*"`
	Body      []*Declaration `parser:"'{' ( @@ | ';' )* '}'"`
}

// A Conditional keeps the declarations or settings of the first branch whose condition holds.
type Conditional[Item any] struct {
	Branches []*Case[Item] `parser:"@@ ( 'else' 'if' @@ )*"`
	Else     []*Item       `parser:"( 'else' '{' ( @@ | ';' )* '}' )?"`
}

// A Case is one branch of a [Conditional].
type Case[Item any] struct {
	Condition *Expr   `parser:"@@"`
	Body      []*Item `parser:"'{' ( @@ | ';' )* '}'"`
}

// An Option is a constant that the user may set.
type Option struct {
	Name    *Word   `parser:"@@ '='"`
	Default *Word   `parser:"@@"`
	Allowed []*Word `parser:"( 'in' @@ ( ',' @@ )* )?"`
}

// A Row gives each variable of a loop a value.
type Row struct {
	Pos    lexer.Position
	Tokens []lexer.Token
	Values []*Word `parser:"'(' @@ ( ',' @@ )* ')' | @@"`
}

// A Rule is a production.
type Rule struct {
	Name      *Word      `parser:"@@ ':'"`
	Left      *Use       `parser:"@@ '->'"`
	Right     []*Element `parser:"@@*"`
	After     []*Use     `parser:"( 'after' @@ ( ',' @@ )* )?"`
	Condition *Expr      `parser:"( 'if':Reserved @@ )?"`
	Prec      *Word      `parser:"( 'prec' @@ )?"`
	Cost      *Expr      `parser:"( 'cost' @@ )?"`
	Action    *Block     `parser:"@@?"`
}

// A Use is a grammar symbol with its affixes, or a named predicate with its arguments.
type Use struct {
	Word *Word   `parser:"@@"`
	Args []*Expr `parser:"( '(' ( @@ ( ',' @@ )* )? ')' )?"`
}

// An Element is a symbol or a predicate of a right side.
type Element struct {
	Pos       lexer.Position
	Negated   bool       `parser:"@'!'?"`
	Use       *Use       `parser:"( @@"`
	Lookahead string     `parser:"| @( 'LAshift' | 'LAcoerce' )"`
	Patterns  []*Pattern `parser:"  '(' @@ ( ',' @@ )* ')'"`
	Condition *Expr      `parser:"| '[' @@ ']' )"`
	EndPos    lexer.Position
}

// A Pattern is one argument of LAshift or LAcoerce.
type Pattern struct {
	Pos     lexer.Position
	Negated bool           `parser:"@'!'?"`
	Parts   []*PatternPart `parser:"@@+"`
}

// A PatternPart is a token, perhaps with a test, or a test on a whole operand.
type PatternPart struct {
	Word *Word `parser:"@@"`
	Test *Word `parser:"( '(' @@ ')' )?"`
}

// A Precedence declares one level.
type Precedence struct {
	Assoc     string  `parser:"@( 'left':Keyword | 'right':Keyword | 'nonassoc':Keyword )"`
	Terminals []*Word `parser:"( @@ ','? )+"`
}

// A Signature is a name with parameters.
type Signature struct {
	Name   *Word    `parser:"@@"`
	Params []*Param `parser:"( '(' ( @@ ( ',' @@ )* )? ')' )?"`
}

// A Param is a parameter, an operand of an instruction, a field of a mode or an affix.
type Param struct {
	Inherited bool    `parser:"@'in'?"`
	Name      *Word   `parser:"@@"`
	Traits    []*Word `parser:"( ':' @@+ )?"`
}

// A Function is a named expression.
type Function struct {
	Keyword   string     `parser:"@( 'function':Keyword | 'predicate':Keyword )"`
	Signature *Signature `parser:"@@"`
	Value     *Expr      `parser:"'=' @@"`
}

// An Action is a named block.
type Action struct {
	Signature *Signature `parser:"@@"`
	Result    *Word      `parser:"( '->' @@ )?"`
	Body      *Block     `parser:"@@"`
}

// An Extern is a routine that a Go program supplies.
type Extern struct {
	Keyword   string     `parser:"@( 'predicate' | 'function' | 'action' )"`
	Signature *Signature `parser:"@@"`
	Result    *Word      `parser:"( '->' @@ )?"`
}

// A Register is a single register, perhaps spelled by type, or a pair.
type Register struct {
	Name      *Word            `parser:"@@"`
	Spellings []*TypedSpelling `parser:"( '(' @@ ( ',' @@ )* ')'"`
	Halves    []*Word          `parser:"| '=' @@ ':' @@ )?"`
}

// A TypedSpelling is a register's name when it holds one type.
type TypedSpelling struct {
	Type *Word `parser:"@@"`
	Text *Word `parser:"@@"`
}

// A Class lists registers and other classes.
type Class struct {
	Name    *Word   `parser:"@@ '='"`
	Members []*Word `parser:"@@ ( ',' @@ )*"`
}

// A Type declares that the machine has an IR type.
type Type struct {
	Name     *Word      `parser:"@@"`
	Settings []*Setting `parser:"'{' ( @@ | ';' )* '}'"`
}

// A Lack is a type or an operator that the machine does not have, perhaps with the function that does it.
type Lack struct {
	What   *Word `parser:"@@"`
	Helper *Word `parser:"( '=' @@ )?"`
}

// A Section is a block of settings.
type Section struct {
	Keyword  string     `parser:"@( 'convention':Keyword | 'syntax':Keyword | 'tools':Keyword )"`
	Settings []*Setting `parser:"'{' ( @@ | ';' )* '}'"`
}

// A Setting is a key and its values, or a choice among settings.
type Setting struct {
	Pos    lexer.Position
	If     *Conditional[Setting] `parser:"  'if' @@"`
	Key    string                `parser:"| @Name"`
	Values []*Word               `parser:"  ( @@ ','? )*"`
}

// A Mode is an addressing mode.
type Mode struct {
	Signature *Signature `parser:"@@"`
	Spelling  *Spelling  `parser:"( (?= String) @@ )?"`
	Size      *Expr      `parser:"( 'size' @@ )?"`
	Steps     bool       `parser:"@'steps'?"`
	Then      *Expr      `parser:"( 'then' @@ )?"`
}

// A Spelling is the first template whose condition holds, or else the last.
type Spelling struct {
	First *Word          `parser:"@@"`
	Rest  []*Alternative `parser:"@@*"`
}

// An Alternative holds the condition of the template before it, and the next template.
type Alternative struct {
	Condition *Expr `parser:"'if':Reserved @@"`
	Otherwise *Word `parser:"'else' @@"`
}

// An Instruction declares one or more instructions that differ only in name.
type Instruction struct {
	Names    []*Word  `parser:"@@ ( ',' @@ )*"`
	Params   []*Param `parser:"( '(' ( @@ ( ',' @@ )* )? ')' )?"`
	Traits   []*Trait `parser:"@@*"`
	Lengthen *Block   `parser:"( 'else' @@ )?"`
}

// A Trait is one property of an instruction.
type Trait struct {
	Pos      lexer.Position
	Key      string    `parser:"  @( 'size' | 'cost' | 'sets' | 'reach' )"`
	Value    *Expr     `parser:"  @@"`
	Spelling *Spelling `parser:"| 'spelled' @@"`
	Flag     string    `parser:"| @Name"`
}

// A Block is a list of statements.
type Block struct {
	Pos        lexer.Position
	Statements []*Statement `parser:"'{' ( @@ | ';' )* '}'"`
}

// A Statement has exactly one of its alternatives set.
type Statement struct {
	Pos   lexer.Position
	Emit  *Emit    `parser:"  'emit' @@"`
	If    *If      `parser:"| 'if' @@"`
	Each  *Each    `parser:"| 'for' @@"`
	Named *Command `parser:"| @@"`
}

// An Emit outputs an instruction.
type Emit struct {
	Name *Word   `parser:"@@"`
	Args []*Expr `parser:"( @@ ( ',' @@ )* )?"`
}

// An If runs the first branch whose condition holds.
type If struct {
	Branches []*Branch `parser:"@@ ( 'else' 'if' @@ )*"`
	Else     *Block    `parser:"( 'else' @@ )?"`
}

// A Branch is a condition and a block.
type Branch struct {
	Condition *Expr  `parser:"@@"`
	Body      *Block `parser:"@@"`
}

// An Each runs a block for every member of a list, or number of a range.
type Each struct {
	Tokens   []lexer.Token
	Variable *Word  `parser:"@@ 'in'"`
	List     *Expr  `parser:"@@"`
	Body     *Block `parser:"@@"`
}

// A Command is an assignment, a label or a call.
type Command struct {
	Use     *Use  `parser:"@@"`
	Value   *Expr `parser:"( '=' @@"`
	IsLabel bool  `parser:"| @':' )?"`
}

// An Expr is a flat run of operands and operators; [Expr.Tree] applies precedence.
type Expr struct {
	Tokens []lexer.Token
	Pos    lexer.Position
	First  *Term     `parser:"@@"`
	Rest   []*OpTerm `parser:"@@*"`
	Then   *Expr     `parser:"( '?' @@"`
	Else   *Expr     `parser:"  ':' @@ )?"`
	EndPos lexer.Position
}

// An OpTerm is a binary operator and its right operand.
type OpTerm struct {
	Pos  lexer.Position
	Op   string `parser:"@( '&&' | '||' | '==' | '!=' | 'is' | 'in' | '..' | '+' | '-' | '<' | '<=' | '>' | '>=' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^' )"`
	Term *Term  `parser:"@@"`
}

// A Term is an operand with its prefix operators.
type Term struct {
	Pos    lexer.Position
	Prefix []string `parser:"@( '!' | '-' | '~' )*"`
	Use    *Use     `parser:"( @@"`
	Inner  *Expr    `parser:"| '(' @@ ')' )"`
	EndPos lexer.Position
}
