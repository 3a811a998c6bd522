package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
)

// MemoryFile returns what a file system's Open gives for content that has been
// read already. It cannot be asked for its FileInfo.
func MemoryFile(content []byte) fs.File { return memoryFile{io.NopCloser(bytes.NewReader(content))} }

type memoryFile struct{ io.ReadCloser }

func (memoryFile) Stat() (fs.FileInfo, error) { return nil, errors.ErrUnsupported }
