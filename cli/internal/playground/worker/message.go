package worker

import (
	"encoding/binary"
	"io"
)

// A message is its size in eight bytes, and then that many.

func encodeSize(n int) []byte { return binary.BigEndian.AppendUint64(nil, uint64(n)) }

func writeMessage(w io.Writer, message []byte) error {
	if _, err := w.Write(encodeSize(len(message))); err != nil {
		return err
	}
	_, err := w.Write(message)
	return err
}

// readMessage returns ErrReply for a message of more than most bytes.
func readMessage(r io.Reader, most int) ([]byte, error) {
	var size uint64
	if err := binary.Read(r, binary.BigEndian, &size); err != nil {
		return nil, err
	}
	if size > uint64(most) {
		return nil, ErrReply
	}
	message := make([]byte, size)
	_, err := io.ReadFull(r, message)
	return message, err
}
