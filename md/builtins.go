package md

// effects is what running some code involves, which decides where it may stand.
type effects uint8

const (
	emits     effects = 1 << iota // outputs code, or asks what the code so far has left behind
	allocates                     // takes registers
	late                          // needs the finished frame
	placed                        // depends on which register an operand is in, which a spill can change
	loops                         // runs a for statement
)

// A builtin is one overload of a built-in function.
type builtin struct {
	method  string // of codegen.Gen
	params  []Kind
	result  Kind
	effects effects
}

func takes(kinds ...Kind) []Kind { return kinds }

var builtins = map[string][]builtin{
	"memory":       {{"IsMemory", takes(Operand), Bool, 0}},
	"number":       {{"IsNumber", takes(Operand), Bool, 0}},
	"temporary":    {{"IsTemporary", takes(Operand), Bool, 0}, {"Temporary", takes(Operand, Type), Operand, allocates}},
	"volatile":     {{"IsVolatile", takes(Operand), Bool, 0}},
	"external":     {{"IsExternal", takes(Operand), Bool, 0}},
	"power_of_two": {{"IsPowerOfTwo", takes(Operand), Bool, 0}},
	"depends":      {{"Depends", takes(Operand, Operand), Bool, placed}},

	"value":    {{"Value", takes(Operand), Int, 0}},
	"unsigned": {{"Unsigned", takes(Operand), Int, 0}},
	"log2":     {{"Log2", takes(Operand), Int, 0}},
	"size":     {{"SizeOf", takes(Type), Int, 0}, {"Width", takes(Operand), Int, 0}},
	"type_of":  {{"TypeOf", takes(Operand), Type, 0}},
	"base":     {{"Base", takes(Operand), Operand, 0}},
	"index":    {{"Index", takes(Operand), Operand, 0}},
	"offset":   {{"Offset", takes(Operand), Operand, 0}},
	"scale":    {{"Scale", takes(Operand), Int, 0}},
	"displace": {{"Displace", takes(Operand, Int), Operand, 0}},
	"as":       {{"As", takes(Operand, Type), Operand, 0}},
	"high":     {{"High", takes(Operand), Operand, placed}},
	"low":      {{"Low", takes(Operand), Operand, placed}},

	"alloc": {{"Alloc", takes(Type), Operand, allocates}, {"AllocIn", takes(Type, Class), Operand, allocates}},
	"reuse": {
		{"Reuse", takes(Type, Operand), Operand, allocates},
		{"ReuseEither", takes(Type, Operand, Operand), Operand, allocates},
		{"ReuseIn", takes(Type, Class, Operand), Operand, allocates},
	},
	"load":    {{"Load", takes(Operand), Operand, allocates}, {"LoadIn", takes(Operand, Class), Operand, allocates}},
	"scratch": {{"Scratch", takes(Operand), Operand, allocates}, {"ScratchIn", takes(Operand, Class), Operand, allocates}},
	"claim":   {{"Claim", takes(Class), Void, allocates}},
	"avoid":   {{"Avoid", takes(Operand, Class), Operand, allocates}},
	"copy":    {{"Copy", takes(Operand, Operand), Void, emits}},
	"cached":  {{"Cached", takes(Operand), Operand, allocates}},
	"holds":   {{"Holds", takes(Operand, Operand), Bool, emits}},
	"flagged": {{"Flagged", takes(Operand, Flags), Bool, emits}},

	"pushes":             {{"Pushes", takes(Int), Void, emits}},
	"pushed":             {{"Pushed", nil, Int, 0}},
	"argument_bytes":     {{"ArgumentBytes", nil, Int, 0}},
	"argument_registers": {{"ArgumentRegisters", takes(Class), Int, 0}},
	"variadic_call":      {{"VariadicCall", nil, Bool, 0}},
	"cases":              {{"Cases", takes(Operand), List, 0}},
	"function_length":    {{"FunctionLength", nil, Int, 0}},
	"leaf":               {{"Leaf", nil, Bool, 0}},
	"outgoing_size":      {{"OutgoingSize", nil, Int, 0}},
	"frame_size":         {{"FrameSize", nil, Int, late}},
	"framed":             {{"Framed", nil, Bool, late}},
	"saved":              {{"Saved", takes(Class), List, late}},
	"saved_count":        {{"SavedCount", takes(Class), Int, late}},
	"saved_mask":         {{"SavedMask", takes(Class), Int, late}},
	"reversed":           {{"Reversed", takes(List), List, 0}},
	"fail":               {{"Fail", takes(Text), Void, 0}},
}
