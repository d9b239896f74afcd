package jupyter

import (
	"context"
	"encoding/json"
	"errors"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

// patience only ends a test that hangs.
const patience = time.Minute

// fake is a language whose cells are a verb and an argument.
type fake struct{}

func (fake) Info() Info { return Info{Implementation: "fake", Version: "1", Language: "verbs"} }

func text(s string) Bundle { return Bundle{"text/plain": s} }

func (fake) Execute(ctx context.Context, cell Cell, out Output) error {
	verb, argument, _ := strings.Cut(cell.Code, " ")
	n, _ := strconv.Atoi(argument)
	switch verb {
	case "print":
		out.Stdout(argument)
	case "id":
		out.Stdout(cell.ID)
	case "result":
		out.Result(text(argument))
	case "all":
		out.Stdout("out")
		out.Stderr("err")
		out.Display(Bundle{"application/json": `{"a":1}`})
		out.Result(text("value"))
	case "fail":
		return errors.New(argument)
	case "panic":
		panic(argument)
	case "wait", "partial":
		out.Stdout("waiting")
		<-ctx.Done()
		if verb == "wait" {
			return ctx.Err()
		}
	case "live", "livewait":
		update := out.Live(text("0"))
		for i := range n {
			update(text(strconv.Itoa(i + 1)))
		}
		if verb == "livewait" {
			<-ctx.Done()
		}
	case "flood":
		for i := range n {
			out.Stdout(flood(i))
		}
	}
	return nil
}

func flood(i int) string { return strings.Repeat(string(rune('a'+i%26)), 1<<20) }

// Complete offers the word before the cursor in capitals.
func (fake) Complete(code string, cursor int) Completion {
	start := strings.LastIndex(code[:cursor], " ") + 1
	if start == cursor {
		return Completion{}
	}
	return Completion{Matches: []string{strings.ToUpper(code[start:cursor])}, Start: start, End: cursor}
}

func (fake) Inspect(code string, cursor int) Bundle {
	if code == "panic" {
		panic("in Inspect")
	}
	if cursor == 0 {
		return nil
	}
	return text(code[:cursor])
}

func (fake) IsComplete(code string) Readiness { return Readiness(code) }

// rig is a running kernel with one client.
type rig struct {
	*client
	t      *testing.T
	ctx    context.Context
	to     connection
	served chan struct{}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got  %#v\nwant %#v", got, want)
	}
}

func newConnection(t *testing.T, transport string) connection {
	to, err := loopback()
	must(t, err)
	if transport == "ipc" {
		// Not t.TempDir, whose name can pass the limit on a socket's path.
		dir, err := os.MkdirTemp("", "ipc")
		must(t, err)
		t.Cleanup(func() { must(t, os.RemoveAll(dir)) })
		to.Transport, to.IP = "ipc", filepath.Join(dir, "k")
	}
	return to
}

func connectionFile(t *testing.T, content []byte) string {
	file := filepath.Join(t.TempDir(), "connection.json")
	must(t, os.WriteFile(file, content, 0o600))
	return file
}

func startOn(t *testing.T, to connection) *rig {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	r := &rig{t: t, ctx: ctx, to: to, served: make(chan struct{})}
	file := connectionFile(t, marshal(to))
	go func() {
		defer close(r.served)
		if err := Serve(t.Context(), file, fake{}, nil); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() {
		cancel()
		<-r.served
	})
	return r.another()
}

func start(t *testing.T) *rig { return startOn(t, newConnection(t, "tcp")) }

func onBothTransports(t *testing.T, test func(t *testing.T, r *rig)) {
	for _, transport := range []string{"tcp", "ipc"} {
		t.Run(transport, func(t *testing.T) { test(t, startOn(t, newConnection(t, transport))) })
	}
}

// another connects one more client to the same kernel.
func (r rig) another() *rig {
	var err error
	r.client, err = connect(r.ctx, r.to)
	must(r.t, err)
	r.t.Cleanup(r.hangUp)
	return &r
}

func (r *rig) dial(port int) net.Conn {
	raw, err := dial(r.ctx, r.to, port)
	must(r.t, err)
	must(r.t, raw.SetDeadline(time.Now().Add(patience)))
	r.t.Cleanup(func() { _ = raw.Close() })
	return raw
}

// peer connects a bare socket that reads only when asked.
func (r *rig) peer(port int, kind zmq4.SocketType, identity string) *peer {
	p, err := handshake(r.dial(port), kind, identity, patience)
	must(r.t, err)
	must(r.t, p.guard.SetDeadline(time.Now().Add(patience)))
	r.t.Cleanup(p.close)
	return p
}

func (r *rig) read(p *peer) message {
	r.t.Helper()
	frames, err := p.receive()
	must(r.t, err)
	m, err := newSession(r.to.Key).decode(frames)
	must(r.t, err)
	return m
}

// until gives the next message that fits.
func (r *rig) until(fits func(message) bool) message {
	r.t.Helper()
	for {
		select {
		case m := <-r.inbox:
			if fits(m) {
				return m
			}
		case <-r.ctx.Done():
			r.t.Fatal("the awaited message never came")
		}
	}
}

func is(kind string) func(message) bool { return func(m message) bool { return m.kind == kind } }

func (r *rig) ask(to *peer, kind string, content object) (reply message, broadcasts []message) {
	r.t.Helper()
	reply, broadcasts, err := r.await(r.ctx, r.send(to, kind, nil, content))
	must(r.t, err)
	return reply, broadcasts
}

func (r *rig) run(code string) (reply message, broadcasts []message) {
	r.t.Helper()
	return r.ask(r.shell, "execute_request", object{"code": code})
}

func (r *rig) stillWorks() {
	r.t.Helper()
	outputs, err := r.execute(r.ctx, "print alive")
	must(r.t, err)
	equal(r.t, outputs, []Bundle{text("alive")})
}

func (r *rig) awaitExit() {
	r.t.Helper()
	select {
	case <-r.served:
	case <-r.ctx.Done():
		r.t.Fatal("the kernel is still running")
	}
}

// has checks the fields of a message's content that want, a JSON object, names.
func has(t *testing.T, m message, want string) {
	t.Helper()
	var got, wanted object
	must(t, json.Unmarshal(m.content, &got))
	must(t, json.Unmarshal([]byte(want), &wanted))
	for name, value := range wanted {
		if !reflect.DeepEqual(got[name], value) {
			t.Fatalf("%s is %s, want %s", m.kind, m.content, want)
		}
	}
}

func kinds(messages []message) string {
	var names []string
	for _, m := range messages {
		if m.kind == "status" {
			m.kind = m.fields().State
		}
		names = append(names, m.kind)
	}
	return strings.Join(names, " ")
}
