// Package syntax parses the description language into a tree. It gives no name a meaning.
package syntax

import (
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/affix/affix/ir/source"
)

var (
	fileParser = sync.OnceValue(newParser[File])
	exprParser = sync.OnceValue(newParser[Expr])
)

func newParser[T any]() *participle.Parser[T] {
	return participle.MustBuild[T](participle.Lexer(definition{}), participle.UseLookahead(1))
}

// parse adds start, the offset of the scanner's file among all, to each offset in the tree.
func parse[T any](parser *participle.Parser[T], s *scanner, start int) (*T, *source.Error) {
	tokens, scanErr := s.scan()
	if scanErr != nil {
		return nil, scanErr
	}
	peeking, err := lexer.Upgrade(&replay{tokens, start})
	if err != nil {
		return nil, source.Errorf(s.file.At(s.from), "%v", err)
	}
	tree, err := parser.ParseFromLexer(peeking)
	if err != nil {
		return nil, explain(s.file, start, tokens, err)
	}
	return tree, nil
}

// definition tells participle the token types. Tokens come from scan, not from Lex.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Keyword": keywordToken, "Reserved": reservedToken, "Name": nameToken,
		"Int": intToken, "String": stringToken, "Suffix": suffixToken, "Punct": punctToken,
	}
}

func (definition) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

type replay struct {
	tokens []lexer.Token
	start  int
}

func (r *replay) Next() (lexer.Token, error) {
	token := r.tokens[0]
	token.Pos.Offset += r.start
	if len(r.tokens) > 1 {
		r.tokens = r.tokens[1:]
	}
	return token, nil
}

var expectedLiteral = regexp.MustCompile(`\(expected ("[^"]+")`)

// forms shows how each declaration is written.
var forms = map[string]string{
	"rule":        `rule NAME: LEFT -> SYMBOL... if CONDITION { ACTION }`,
	"for":         `for NAME, NAME in (VALUE, VALUE), (VALUE, VALUE) { DECLARATION... }`,
	"if":          `if CONDITION { DECLARATION... } else { DECLARATION... }`,
	"include":     `include "FILE"`,
	"lacks":       `lacks TYPE, "OPERATOR", "OPERATOR".TYPE = "FUNCTION"`,
	"option":      `option NAME = VALUE in VALUE, ...`,
	"action":      `action NAME(PARAMETER, ...) -> RESULT { STATEMENT... }`,
	"function":    `function NAME(PARAMETER, ...) = EXPRESSION`,
	"predicate":   `predicate NAME(PARAMETER, ...) = CONDITION`,
	"extern":      `extern predicate NAME(PARAMETER, ...)`,
	"mode":        `mode NAME(FIELD, ...) "SPELLING" size BYTES`,
	"instruction": `instruction NAME, ... (OPERAND, ...) size BYTES TRAIT...`,
	"register":    `register NAME, NAME = HIGH:LOW, NAME(TYPE "SPELLING", ...)`,
	"class":       `class NAME = REGISTER, ...`,
	"type":        `type NAME { KEY VALUE; ... }`,
	"nonterminal": `nonterminal NAME(in INHERITED, SYNTHESIZED: KIND)`,
}

// explain turns participle's account of a mistake into the author's terms.
func explain(file *source.File, start int, tokens []lexer.Token, err error) *source.Error {
	offset := 0
	if located, ok := errors.AsType[participle.Error](err); ok {
		offset = located.Position().Offset - start
	}
	at, declaration := 0, ""
	for at < len(tokens)-1 && tokens[at].Pos.Offset < offset {
		if tokens[at].Type == keywordToken {
			declaration = tokens[at].Value
		}
		at++
	}
	if misspelt := misspeltKeyword(file, tokens[:at+1]); misspelt != nil {
		return misspelt
	}
	message := "unexpected " + describe(file, tokens[at])
	want := expectedLiteral.FindStringSubmatch(err.Error())
	if want != nil {
		message += "; expected " + want[1]
	}
	located := source.Errorf(file.At(tokens[at].Pos.Offset), "%s", message)
	if token := tokens[at]; declaration == "rule" && token.Type == punctToken && !strings.Contains(";,(){}[]", token.Value) && want == nil {
		located.Notef("if it is a terminal, write it in quotes: %q", token.Value)
	}
	if form := forms[declaration]; form != "" {
		located.Notef("the form is  %s", form)
	}
	return located
}

// misspeltKeyword looks for one at the start of the last line, where it reads as more of the declaration before.
func misspeltKeyword(file *source.File, tokens []lexer.Token) *source.Error {
	first := len(tokens) - 1
	line := file.At(tokens[first].Pos.Offset).Line()
	for first > 0 && file.At(tokens[first-1].Pos.Offset).Line() == line {
		first--
	}
	token, pos := tokens[first], file.At(tokens[first].Pos.Offset)
	if token.Type != nameToken || keywords[token.Value] || first > 0 && strings.Contains(";{:", tokens[first-1].Value) {
		return nil
	}
	if form := forms[token.Value]; form != "" {
		return source.Errorf(pos, "this %s is not well formed", token.Value).Notef("the form is  %s", form)
	}
	known := slices.Concat(slices.Collect(maps.Keys(keywords)), []string{"include", "option", "lacks"})
	if hint := source.DidYouMean(token.Value, slices.Values(known)); hint != "" || first == 0 {
		return source.Errorf(pos, "%s does not begin a declaration%s", token.Value, hint)
	}
	return nil
}

func describe(file *source.File, token lexer.Token) string {
	switch {
	case token.EOF():
		return "end of the text"
	case token.Value == ";" && file.Text[token.Pos.Offset] == '\n':
		return "end of the line"
	case token.Type == stringToken:
		return token.Value
	}
	return `"` + token.Value + `"`
}
