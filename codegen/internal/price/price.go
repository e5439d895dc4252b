// Package price asks a description what a register is worth to a variable.
//
// Only the rules know that a pointer does best in an address register, or that memory will do as well as
// any. So each kind of use is put into a statement of its own, which is matched with the variable in
// memory and in each bank of registers. On the 68020:
//
//	:= m @ p     p in memory:   movea.l (4,%sp), %a0; move.l (%a0), (%sp)
//	             p in d1:       movea.l %d1, %a0;     move.l (%a0), (%sp)
//	             p in a1:                             move.l (%a1), (%sp)
//
// A bank is the registers that belong to the same classes, and which no rule can tell apart.
// A kind of use is priced when a program first has one.
package price

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/affix/affix/codegen/internal/lir"
	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// A Price is what some code takes in room, and in time whenever it runs.
type Price struct {
	Bytes        int32
	Instructions int32 // by their declared costs
	Accesses     int32 // operands in memory
}

// A Cost weighs room against time.
type Cost int64

// A Frequency is how often some code runs for each call of its function.
type Frequency int64

// Once is the frequency of a prologue.
const Once Frequency = 2

// At returns the cost of code that runs so often.
func (p Price) At(f Frequency) Cost {
	// Code quality varies little with these weights, up to a factor of two either way.
	const perByte, perInstruction, perAccess = 3, 4, 1
	return Cost(int64(Once)*int64(p.Bytes)*perByte + int64(f)*(int64(p.Instructions)*perInstruction+int64(p.Accesses)*perAccess))
}

func (p Price) minus(q Price) Price {
	return Price{p.Bytes - q.Bytes, p.Instructions - q.Instructions, p.Accesses - q.Accesses}
}

// guess stands for a move, where the description gives no answer.
var guess = Price{Bytes: 4, Instructions: 1, Accesses: 1}

// A Meter runs a description. It need not be safe for concurrent use.
type Meter interface {
	// Statement matches a function of one or two statements. It also returns how many tokens had been read
	// when the first instruction was emitted.
	Statement(f *lir.Function) (p Price, quietFor int, ok bool)
	// Frame prices a prologue and an epilogue.
	Frame(f *lir.Function) Price
}

// A List has the prices of one target. It is safe for concurrent use.
type List struct {
	// Registers are where a variable of each type may live, in order of preference. Ptr has its own.
	Registers [ir.NumTypes][]machine.Reg
	Moves     [ir.NumTypes]Moves
	Save      []Price // by register: of preserving it
	Frame     Price   // of having a local in memory at all

	machine *machine.Machine
	uses    [ir.NumAllOps][ir.NumTypes]atomic.Pointer[contexts]
	banks   [ir.NumTypes][][]machine.Reg
	lock    sync.Mutex // of what follows
	meter   Meter
	scratch probe
}

// Moves are the prices of moving a value of one type.
type Moves struct {
	Load, Store, Copy Price
	Fetch             Use // of a parameter that came on the stack, and needs no code to stay there
}

// A Use is what one kind of use of a variable gains from a register.
type Use struct {
	Saving Price   // in the best register, over memory
	Extra  []Price // by register, over the best; nil if all are alike
	Waits  bool    // from memory, it needs no code before the next operand
	Tie    Price   // of a destination: what it saves to have the leftmost operand's register
	// Folded is the use if it is a step that goes into an access, and so needs no code at all in a register.
	Folded *Use
}

// New prices what every function needs.
func New(m *machine.Machine, newMeter func(*ir.Module) Meter) *List {
	l := &List{machine: m, meter: newMeter(probeModule), Save: make([]Price, len(m.Registers))}
	for t := ir.Byte; int(t) < ir.NumTypes; t++ {
		if !m.Has(t) {
			continue
		}
		class := &m.Classes[m.TypeOf(t).Class]
		for _, r := range m.Convention.Variables {
			if slices.Contains(class.Registers, r) {
				l.Registers[t] = append(l.Registers[t], r)
				l.addToBanks(m.Layout.Resolve(t), r)
			}
		}
		if t != ir.Ptr {
			l.Moves[t] = l.moves(t, class.Registers)
		}
	}
	framed := l.frame(true, 0)
	l.Frame = framed.minus(l.frame(false, 0))
	for _, r := range m.Convention.Variables {
		if units := m.Registers[r].Units & m.Convention.Saved; units != 0 {
			// Whatever does the saving, each register goes to memory and back.
			l.Save[r] = l.frame(true, units).minus(framed)
			l.Save[r].Accesses = max(l.Save[r].Accesses, 2)
		}
	}
	return l
}

// Of returns the use that a statement makes of an operand of the token at parent, were that operand a variable.
func (l *List) Of(statement []ir.Token, parent, operand int, isLast bool) *Use {
	c, isFree := contextOf(statement, parent, operand, isLast)
	if isFree {
		return &Free
	}
	return l.of(c)
}

// OfCounter returns the use of a variable by two statements, if the first steps it by one and the second branches on it.
func (l *List) OfCounter(step, branch []ir.Token) (*Use, bool) {
	c, ok := counterContext(step, branch)
	if !ok {
		return nil, false
	}
	return l.of(c), true
}

func (l *List) of(c context) *Use {
	row := &l.uses[c.operator.Op][c.operator.Type]
	if row.Load() == nil {
		row.CompareAndSwap(nil, new(contexts))
	}
	known := row.Load().slot(c)
	if known.Load() == nil {
		l.lock.Lock()
		defer l.lock.Unlock()
		if known.Load() == nil {
			known.Store(l.measure(c))
		}
	}
	return known.Load()
}

// Free is a use that has been priced with another.
var Free Use

func (l *List) measure(c context) *Use {
	t := c.variableType(l.machine)
	inMemory, quietFor, ok := l.probe(c, 0)
	use := &Use{Saving: guess, Waits: ok && quietFor > 0}
	banks := l.banks[t]
	prices, isKnown := make([]Price, len(banks)), make([]bool, len(banks))
	best := -1
	for i, bank := range banks {
		if prices[i], _, isKnown[i] = l.probe(c, bank[0]); isKnown[i] && (best < 0 || prices[i].At(Once) < prices[best].At(Once)) {
			best = i
		}
	}
	if ok && best >= 0 {
		use.Saving = inMemory.minus(prices[best])
	}
	if c.role == destination && best >= 0 {
		use.Tie = l.tie(c, banks[best][0])
	}
	if c.role == inPlace {
		use.Folded = &Use{Saving: inMemory}
	}
	for i, bank := range banks {
		if !isKnown[i] || prices[i] == prices[best] {
			continue
		} else if use.Extra == nil {
			use.Extra = make([]Price, len(l.machine.Registers))
		}
		for _, r := range bank {
			use.Extra[r] = prices[i].minus(prices[best])
		}
	}
	return use
}

// tie is a move for a copy and for two-address code, and nothing for three-address code.
func (l *List) tie(c context, r machine.Reg) Price {
	if c.operator.Operands() > 0 && l.machine.Types[l.machine.OperandType(c.operator, 0)].Class == l.machine.Types[c.operator.Type].Class {
		c.role = inPlace
		together, _, ok := l.probe(c, r)
		c.role = besideLast
		if apart, _, alsoOK := l.probe(c, r); ok && alsoOK {
			return apart.minus(together)
		}
	}
	return l.Moves[c.operator.Type].Copy
}

func (l *List) addToBanks(t ir.Type, r machine.Reg) {
	i := slices.IndexFunc(l.banks[t], func(bank []machine.Reg) bool { return l.areAlike(bank[0], r) })
	if i < 0 {
		i, l.banks[t] = len(l.banks[t]), append(l.banks[t], nil)
	}
	l.banks[t][i] = append(l.banks[t][i], r)
}

func (l *List) areAlike(a, b machine.Reg) bool {
	return !slices.ContainsFunc(l.machine.Classes, func(class machine.Class) bool {
		return slices.Contains(class.Registers, a) != slices.Contains(class.Registers, b)
	})
}
