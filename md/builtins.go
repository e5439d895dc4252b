package md

import (
	"slices"

	"github.com/affix/affix/md/builtin"
)

// effects is what running some code involves, which decides where it may stand.
type effects uint8

const (
	emits     effects = 1 << iota // outputs code, or asks what the code so far has left behind
	allocates                     // takes registers
	late                          // needs the finished frame
	placed                        // depends on which register an operand is in, which a spill can change
	loops                         // runs a for statement over a list
	varies                        // depends on how far the matcher has come, and not only on its arguments
)

// A signature is all that the checker knows of one built-in function.
type signature struct {
	method  string // of codegen.Gen
	name    string // by which a description calls it; none if only the checker does
	params  []Kind // Emit and Extern take any number of operands after these
	result  Kind
	effects effects
	form    string // how one without a name is written, with _ for each argument
	yields  bool   // to a routine of the same name, which a description older than it may have
}

func takes(kinds ...Kind) []Kind { return kinds }

// builtins is indexed by builtin.ID. Overloads of one name are tried in that order.
var builtins = [...]signature{
	builtin.Affix: {method: "Affix", params: takes(Int), result: Operand, effects: varies, form: "$_"},
	builtin.Yield: {method: "Yield", params: takes(Operand)},
	builtin.Ahead: {method: "Ahead", params: takes(Int), result: Operand, form: "ahead"},
	builtin.Skip:  {method: "Skip", params: takes(Int), result: Int},
	builtin.Sees:  {method: "Sees", params: takes(Int, Int, Int), result: Bool},
	builtin.TopIs: {method: "TopIs", params: takes(Int, Int), result: Bool, effects: varies},

	builtin.Quotient:  {method: "Quotient", params: takes(Int, Int), result: Int, form: "(_ / _)"},
	builtin.Remainder: {method: "Remainder", params: takes(Int, Int), result: Int, form: "(_ % _)"},
	builtin.SizeOf:    {method: "SizeOf", name: "size", params: takes(Type), result: Int},

	builtin.IsMode:       {method: "IsMode", params: takes(Operand, ModeName), result: Bool, form: "_ is _"},
	builtin.IsMemory:     {method: "IsMemory", name: "memory", params: takes(Operand), result: Bool},
	builtin.IsNumber:     {method: "IsNumber", name: "number", params: takes(Operand), result: Bool},
	builtin.IsTemporary:  {method: "IsTemporary", name: "temporary", params: takes(Operand), result: Bool},
	builtin.IsVolatile:   {method: "IsVolatile", name: "volatile", params: takes(Operand), result: Bool},
	builtin.IsExternal:   {method: "IsExternal", name: "external", params: takes(Operand), result: Bool},
	builtin.IsPowerOfTwo: {method: "IsPowerOfTwo", name: "power_of_two", params: takes(Operand), result: Bool},
	builtin.Equals:       {method: "Equals", params: takes(Operand, Int), result: Bool, form: "_ == _"},
	builtin.Within:       {method: "Within", params: takes(Operand, Int, Int), result: Bool, form: "_ in _.._"},
	builtin.InClass:      {method: "InClass", params: takes(Operand, Class), result: Bool, effects: placed, form: "_ in _"},
	builtin.Same:         {method: "Same", params: takes(Operand, Operand), result: Bool, effects: placed, form: "_ == _"},
	builtin.Depends:      {method: "Depends", name: "depends", params: takes(Operand, Operand), result: Bool, effects: placed},

	builtin.Constant:     {method: "Constant", params: takes(Int), result: Operand, form: "_"},
	builtin.Register:     {method: "Register", params: takes(RegisterName), result: Operand, form: "_"},
	builtin.Address:      {method: "Address", params: takes(ModeName, Operand, Operand, Operand, Int), result: Operand},
	builtin.RegisterList: {method: "RegisterList", params: takes(Int), result: Operand},
	builtin.InRegister:   {method: "InRegister", params: takes(Operand), result: Operand, form: "_"},
	builtin.Value:        {method: "Value", name: "value", params: takes(Operand), result: Int},
	builtin.Unsigned:     {method: "Unsigned", name: "unsigned", params: takes(Operand), result: Int},
	builtin.Log2:         {method: "Log2", name: "log2", params: takes(Operand), result: Int},
	builtin.Width:        {method: "Width", name: "size", params: takes(Operand), result: Int},
	builtin.TypeOf:       {method: "TypeOf", name: "type_of", params: takes(Operand), result: Type},
	builtin.Base:         {method: "Base", name: "base", params: takes(Operand), result: Operand},
	builtin.Index:        {method: "Index", name: "index", params: takes(Operand), result: Operand},
	builtin.Offset:       {method: "Offset", name: "offset", params: takes(Operand), result: Operand},
	builtin.Scale:        {method: "Scale", name: "scale", params: takes(Operand), result: Int},
	builtin.Displace:     {method: "Displace", name: "displace", params: takes(Operand, Int), result: Operand},
	builtin.As:           {method: "As", name: "as", params: takes(Operand, Type), result: Operand},
	builtin.Narrow:       {method: "Narrow", name: "narrow", params: takes(Operand, Type), result: Operand, effects: placed, yields: true},
	builtin.Part:         {method: "Part", name: "part", params: takes(Operand, Int), result: Operand, effects: placed, yields: true},
	builtin.PartOf:       {method: "PartOf", name: "part", params: takes(Operand, Int, Type), result: Operand, effects: placed, yields: true},
	builtin.High:         {method: "High", name: "high", params: takes(Operand), result: Operand, effects: placed},
	builtin.Low:          {method: "Low", name: "low", params: takes(Operand), result: Operand, effects: placed},

	builtin.Alloc:       {method: "Alloc", name: "alloc", params: takes(Type), result: Operand, effects: allocates},
	builtin.AllocIn:     {method: "AllocIn", name: "alloc", params: takes(Type, Class), result: Operand, effects: allocates},
	builtin.Reuse:       {method: "Reuse", name: "reuse", params: takes(Type, Operand), result: Operand, effects: allocates},
	builtin.ReuseEither: {method: "ReuseEither", name: "reuse", params: takes(Type, Operand, Operand), result: Operand, effects: allocates},
	builtin.ReuseIn:     {method: "ReuseIn", name: "reuse", params: takes(Type, Class, Operand), result: Operand, effects: allocates},
	builtin.Load:        {method: "Load", name: "load", params: takes(Operand), result: Operand, effects: allocates},
	builtin.LoadIn:      {method: "LoadIn", name: "load", params: takes(Operand, Class), result: Operand, effects: allocates},
	builtin.Scratch:     {method: "Scratch", name: "scratch", params: takes(Operand), result: Operand, effects: allocates},
	builtin.ScratchIn:   {method: "ScratchIn", name: "scratch", params: takes(Operand, Class), result: Operand, effects: allocates},
	builtin.Claim:       {method: "Claim", name: "claim", params: takes(Class), effects: allocates},
	builtin.Avoid:       {method: "Avoid", name: "avoid", params: takes(Operand, Class), result: Operand, effects: allocates},
	builtin.Temporary:   {method: "Temporary", name: "temporary", params: takes(Operand, Type), result: Operand, effects: allocates},
	builtin.Cached:      {method: "Cached", name: "cached", params: takes(Operand), result: Operand, effects: allocates},

	builtin.Emit:     {method: "Emit", params: takes(Site), effects: emits},
	builtin.NewLabel: {method: "NewLabel", result: Operand},
	builtin.Place:    {method: "Place", params: takes(Operand), effects: emits},
	builtin.Copy:     {method: "Copy", name: "copy", params: takes(Operand, Operand), effects: emits},
	builtin.Holds:    {method: "Holds", name: "holds", params: takes(Operand, Operand), result: Bool, effects: emits},
	builtin.Flagged:  {method: "Flagged", name: "flagged", params: takes(Operand, Flags), result: Bool, effects: emits},
	builtin.Pushes:   {method: "Pushes", name: "pushes", params: takes(Int), effects: emits},

	builtin.PrintText:    {method: "PrintText", params: takes(Text)},
	builtin.PrintInt:     {method: "PrintInt", params: takes(Int)},
	builtin.PrintOperand: {method: "PrintOperand", params: takes(Operand)},
	builtin.PrintBare:    {method: "PrintBare", params: takes(Operand)},

	builtin.Pushed:            {method: "Pushed", name: "pushed", result: Int, effects: varies},
	builtin.ArgumentBytes:     {method: "ArgumentBytes", name: "argument_bytes", result: Int, effects: varies},
	builtin.ArgumentRegisters: {method: "ArgumentRegisters", name: "argument_registers", params: takes(Class), result: Int, effects: varies},
	builtin.VariadicCall:      {method: "VariadicCall", name: "variadic_call", result: Bool, effects: varies},
	builtin.FunctionLength:    {method: "FunctionLength", name: "function_length", result: Int},
	builtin.Leaf:              {method: "Leaf", name: "leaf", result: Bool},
	builtin.Interrupt:         {method: "Interrupt", name: "interrupt", result: Bool, yields: true},
	builtin.StaticFrame:       {method: "StaticFrame", name: "static_frame", result: Bool, yields: true},
	builtin.OutgoingSize:      {method: "OutgoingSize", name: "outgoing_size", result: Int},
	builtin.FrameSize:         {method: "FrameSize", name: "frame_size", result: Int, effects: late},
	builtin.Framed:            {method: "Framed", name: "framed", result: Bool, effects: late},
	builtin.SavedCount:        {method: "SavedCount", name: "saved_count", params: takes(Class), result: Int, effects: late},
	builtin.SavedMask:         {method: "SavedMask", name: "saved_mask", params: takes(Class), result: Int, effects: late},

	builtin.Turns:    {method: "Turns", params: takes(Int), result: List},
	builtin.Cases:    {method: "Cases", name: "cases", params: takes(Operand), result: List},
	builtin.Saved:    {method: "Saved", name: "saved", params: takes(Class), result: List, effects: late},
	builtin.Reversed: {method: "Reversed", name: "reversed", params: takes(List), result: List},

	builtin.Extern: {method: "Extern", params: takes(Text), result: Operand},
	builtin.Fail:   {method: "Fail", name: "fail", params: takes(Text)},
}

// overloads holds the built-in functions that each name in a description stands for.
var overloads = func() map[string][]builtin.ID {
	named := map[string][]builtin.ID{}
	for id, b := range builtins {
		if b.name != "" {
			named[b.name] = append(named[b.name], builtin.ID(id))
		}
	}
	return named
}()

// isReserved reports whether a machine's routine may not have the name.
func isReserved(name string) bool {
	return slices.ContainsFunc(overloads[name], func(id builtin.ID) bool { return !builtins[id].yields })
}

func builtinCall(id builtin.ID, args ...*Expr) *Expr {
	return &Expr{Op: Builtin, Kind: builtins[id].result, Text: builtins[id].method, Args: args, builtin: id}
}

// Builtin returns the built-in function that e calls, or [builtin.None].
func (e *Expr) Builtin() builtin.ID {
	switch {
	case e.Op != Builtin:
		return builtin.None
	case builtins[e.builtin].method == e.Text:
		return e.builtin
	}
	// A program has made or edited the expression by its exported fields.
	return builtin.ID(max(0, slices.IndexFunc(builtins[:], func(b signature) bool { return b.method == e.Text })))
}

// Varies reports whether e calls a built-in function whose answer for the same
// arguments changes as the matcher moves, other than by what it sees ahead.
func (e *Expr) Varies() bool { return builtins[e.Builtin()].effects&varies != 0 }
