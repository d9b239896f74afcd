package jupyter

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	protocolVersion = "5.4"
	delimiter       = "<IDS|MSG>"
	dateLayout      = "2006-01-02T15:04:05.000000Z"
	// rememberedSignatures is the least number of messages after which a replay is still noticed.
	rememberedSignatures = 1 << 15
)

// object is a JSON object on its way out.
type object = map[string]any

type header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

// message is one that came in. Its header is kept as sent, to go back as a parent header.
type message struct {
	id, kind                          string
	route                             [][]byte
	header, parent, metadata, content json.RawMessage
}

// session signs outgoing messages and checks incoming ones.
type session struct {
	id  string
	key []byte

	mu            sync.Mutex
	recent, older map[string]bool // Signatures, in two generations so that memory stays flat.
}

func newSession(key string) *session {
	return &session{id: rand.Text(), key: []byte(key), recent: map[string]bool{}}
}

// encode makes the frames of a new message, in fresh buffers. parent may be nil.
func (s *session) encode(route [][]byte, kind string, parent json.RawMessage, metadata, content object) (id string, frames [][]byte) {
	h := header{
		ID: rand.Text(), Type: kind, Session: s.id, Username: "kernel",
		Date: time.Now().UTC().Format(dateLayout), Version: protocolVersion,
	}
	if parent == nil {
		parent = json.RawMessage("{}")
	}
	parts := [][]byte{marshal(h), parent, marshal(orEmpty(metadata)), marshal(orEmpty(content))}
	return h.ID, slices.Concat(route, [][]byte{[]byte(delimiter), s.sign(parts)}, parts)
}

func orEmpty(o object) object {
	if o == nil {
		return object{}
	}
	return o
}

// marshal is for values built in this package, which always have a JSON form.
func marshal(value any) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // Escaping would swell every picture.
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return bytes.TrimSuffix(text.Bytes(), []byte("\n"))
}

func (s *session) sign(parts [][]byte) []byte {
	if len(s.key) == 0 {
		return nil
	}
	mac := hmac.New(sha256.New, s.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (s *session) decode(frames [][]byte) (message, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+6 {
		return message{}, errors.New("it is not a Jupyter message")
	}
	signature, parts := frames[at+1], frames[at+2:at+6]
	if len(s.key) > 0 {
		if !hmac.Equal(signature, s.sign(parts)) {
			return message{}, errors.New("its signature is wrong")
		}
		if !s.isNew(string(signature)) {
			return message{}, errors.New("it was sent before")
		}
	}
	var h struct {
		ID   string `json:"msg_id"`
		Type string `json:"msg_type"`
	}
	if err := json.Unmarshal(parts[0], &h); err != nil {
		return message{}, fmt.Errorf("its header is malformed: %w", err)
	}
	if h.Type == "" {
		return message{}, errors.New("it has no type")
	}
	return message{
		id: h.ID, kind: h.Type, route: frames[:at],
		header: parts[0], parent: parts[1], metadata: parts[2], content: parts[3],
	}, nil
}

func (s *session) isNew(signature string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.recent[signature] || s.older[signature] {
		return false
	}
	if len(s.recent) == rememberedSignatures {
		s.older, s.recent = s.recent, map[string]bool{}
	}
	s.recent[signature] = true
	return true
}
