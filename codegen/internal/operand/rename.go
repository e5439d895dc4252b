package operand

// Renamed returns the constant or address x with another constant part.
func (x Operand) Renamed(name Name, value int64) Operand {
	x.name, x.Value = name, value
	return x
}
