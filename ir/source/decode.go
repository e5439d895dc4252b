package source

// Decode makes a File from the bytes of an input. Every reader of user text goes through it.
func Decode(name string, data []byte) (*File, error) {
	return &File{Name: name, Text: data}, nil
}
