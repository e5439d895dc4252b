package run

import (
	"encoding/binary"
	"slices"
)

// absoluteTape returns a paper tape, in DEC's absolute-loader format, that puts
// image at address 0.
func absoluteTape(image []byte) []byte {
	const blockSize = 4096
	var tape []byte
	address := 0
	for data := range slices.Chunk(image, blockSize) {
		tape = appendBlock(tape, address, data)
		address += len(data)
	}
	// An empty block ends the tape; its odd address means "do not start".
	return appendBlock(tape, 1, nil)
}

func appendBlock(tape []byte, address int, data []byte) []byte {
	const headerSize = 6
	start := len(tape)
	for _, word := range []int{1, headerSize + len(data), address} {
		tape = binary.LittleEndian.AppendUint16(tape, uint16(word))
	}
	tape = append(tape, data...)
	var sum byte
	for _, b := range tape[start:] {
		sum += b
	}
	return append(tape, -sum)
}
