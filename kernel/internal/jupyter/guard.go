package jupyter

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"net"
)

// Limits on one incoming message. They apply before any signature is checked.
const (
	maxMessageBytes = 64 << 20
	maxFrames       = 1024
)

// The parts of ZMTP (RFC 23) needed to find where a message ends.
const (
	greetingBytes = 64
	flagMore      = 1
	flagLong      = 2
	flagCommand   = 4
)

var errTooLarge = errors.New("a message is larger than 64 MiB or has more than 1024 frames")

// guard stands between a connection and zmq4, which allocates whatever length a frame declares.
// It lets zmq4 read only messages that have arrived whole and are within the limits.
type guard struct {
	net.Conn
	in      *bufio.Reader
	out     io.Writer
	checked bytes.Buffer
	greeted bool
}

func newGuard(conn net.Conn) *guard {
	return &guard{Conn: conn, in: bufio.NewReader(conn), out: conn}
}

func (g *guard) Write(p []byte) (int, error) { return g.out.Write(p) }

func (g *guard) Read(p []byte) (int, error) {
	if g.checked.Len() == 0 {
		if _, err := g.await(); err != nil {
			return 0, err
		}
	}
	return g.checked.Read(p)
}

// await takes in the greeting or the next message, so that reading it cannot block.
func (g *guard) await() (command bool, err error) {
	g.checked = bytes.Buffer{} // Not Reset, which would hold on to the largest message ever seen.
	in := io.TeeReader(g.in, &g.checked)
	if !g.greeted {
		g.greeted = true
		_, err := io.CopyN(io.Discard, in, greetingBytes)
		return false, err
	}
	room := uint64(maxMessageBytes)
	for range maxFrames {
		flags, size, err := readFrameHeader(in)
		if err != nil {
			return false, err
		}
		if size > room {
			break
		}
		room -= size
		if _, err := io.CopyN(io.Discard, in, int64(size)); err != nil {
			return false, err
		}
		command = command || flags&flagCommand != 0
		if flags&flagMore == 0 {
			return command, nil
		}
	}
	return false, errTooLarge
}

func readFrameHeader(in io.Reader) (flags byte, size uint64, err error) {
	var header [9]byte
	if _, err := io.ReadFull(in, header[:2]); err != nil {
		return 0, 0, err
	}
	if header[0]&flagLong == 0 {
		return header[0], uint64(header[1]), nil
	}
	_, err = io.ReadFull(in, header[2:])
	return header[0], binary.BigEndian.Uint64(header[1:]), err
}
