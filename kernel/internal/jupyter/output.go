package jupyter

import (
	"crypto/rand"
	"encoding/json"
	"maps"
	"strings"
	"sync"
	"time"
)

// liveInterval is the least time between two updates of a live display.
const liveInterval = 250 * time.Millisecond

// output publishes what one cell shows. Any goroutine may use it. It falls silent when the cell
// ends, since nothing may follow "idle".
type output struct {
	publish func(kind string, content object)
	count   int

	mu       sync.Mutex
	finished bool
	result   string
	lives    []*live
}

// live is a display that is replaced in place.
type live struct {
	id      string
	sent    time.Time
	pending Bundle
	timer   *time.Timer // Set while pending waits for its turn.
}

// shown is the content common to all messages that carry a bundle.
func shown(b Bundle) object {
	data := object{}
	for mime, text := range b {
		// JSON types travel as JSON, not as a string that holds it.
		if (mime == "application/json" || strings.HasSuffix(mime, "+json")) && json.Valid([]byte(text)) {
			data[mime] = json.RawMessage(text)
		} else {
			data[mime] = text
		}
	}
	return object{"data": data, "metadata": object{}}
}

// whileRunning does something under the lock, unless the cell has ended.
func (o *output) whileRunning(do func()) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.finished {
		do()
	}
}

func (o *output) Stdout(text string) { o.stream("stdout", text) }
func (o *output) Stderr(text string) { o.stream("stderr", text) }

func (o *output) stream(name, text string) {
	if text != "" {
		o.whileRunning(func() { o.publish("stream", object{"name": name, "text": text}) })
	}
}

func (o *output) Display(b Bundle) {
	o.whileRunning(func() { o.publish("display_data", shown(b)) })
}

func (o *output) Result(b Bundle) {
	content := shown(b)
	content["execution_count"] = o.count
	o.whileRunning(func() {
		o.result = b["text/plain"]
		o.publish("execute_result", content)
	})
}

func (o *output) Live(first Bundle) func(Bundle) {
	l := &live{id: rand.Text()}
	o.whileRunning(func() {
		o.lives = append(o.lives, l)
		o.show(l, "display_data", first)
	})
	return func(b Bundle) {
		o.whileRunning(func() {
			l.pending = maps.Clone(b)
			if l.timer == nil {
				l.timer = time.AfterFunc(liveInterval-time.Since(l.sent), func() {
					o.whileRunning(func() { o.flush(l) })
				})
			}
		})
	}
}

func (o *output) show(l *live, kind string, b Bundle) {
	content := shown(b)
	content["transient"] = object{"display_id": l.id}
	o.publish(kind, content)
	l.sent = time.Now()
}

func (o *output) flush(l *live) {
	if l.timer != nil {
		l.timer.Stop()
		o.show(l, "update_display_data", l.pending)
		l.timer, l.pending = nil, nil
	}
}

// finish delivers the last update of each live display, and gives the text of the cell's result.
func (o *output) finish() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, l := range o.lives {
		o.flush(l)
	}
	o.finished = true
	return o.result
}
