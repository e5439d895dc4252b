package codegen

import (
	"math/bits"
	"slices"

	"github.com/affix/affix/ir"
	"github.com/affix/affix/ir/machine"
)

// IsMode reports whether x is in the given mode.
func (g *Gen) IsMode(x Operand, mode machine.ModeID) bool { return x.Mode() == mode }

// IsMemory reports whether x is in memory.
func (g *Gen) IsMemory(x Operand) bool { return x.isMemory() }

// IsNumber reports whether x is a constant with no symbol.
func (g *Gen) IsNumber(x Operand) bool { return x.Mode() == machine.ConstantMode && x.name == 0 }

// IsTemporary reports whether x is a register whose value nothing else needs.
func (g *Gen) IsTemporary(x Operand) bool {
	return x.Mode() == machine.RegisterMode && x.base&owned != 0
}

// IsVolatile reports whether x must be read and written exactly as the program says.
func (g *Gen) IsVolatile(x Operand) bool { return x.volatile() }

// IsExternal reports whether x names a symbol that another module defines.
func (g *Gen) IsExternal(x Operand) bool {
	return x.name > 0 && g.module.Symbols[x.name.symbol()].Linkage == ir.External
}

// Equals reports whether x is the number n.
func (g *Gen) Equals(x Operand, n int64) bool { return x.Value == n && g.IsNumber(x) }

// Within reports whether x is a number from low to high.
func (g *Gen) Within(x Operand, low, high int64) bool {
	return g.IsNumber(x) && low <= x.Value && x.Value <= high
}

// IsPowerOfTwo reports whether x is a number with one bit set.
func (g *Gen) IsPowerOfTwo(x Operand) bool {
	return g.IsNumber(x) && bits.OnesCount64(x.Type().Unsigned(x.Value)) == 1
}

// Log2 returns the position of the lowest bit set in the number x.
func (g *Gen) Log2(x Operand) int64 { return int64(bits.TrailingZeros64(uint64(x.Value))) }

// InClass reports whether x is a register of the class.
func (g *Gen) InClass(x Operand, class machine.ClassID) bool {
	return x.Mode() == machine.RegisterMode && slices.Contains(g.machine.Classes[class].Registers, x.base.reg())
}

// Same reports whether a and b are one place or one constant, whatever their types.
func (g *Gen) Same(a, b Operand) bool {
	return (a.form^b.form)&^(typeBits|volatileBit) == 0 && a.Value == b.Value && a.name == b.name &&
		a.base&^owned == b.base&^owned && a.index&^owned == b.index&^owned &&
		a.Mode() != machine.UnparsedMode && a.base != unparsedRegister && !g.machine.Modes[a.Mode()].Steps
}

// Depends reports whether writing the place d could change what x reads.
func (g *Gen) Depends(x, d Operand) bool {
	if d.Mode() == machine.RegisterMode {
		return g.mentioned(x)&g.mentioned(d) != 0
	}
	return d.isMemory() && x.isMemory()
}
