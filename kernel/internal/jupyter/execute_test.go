package jupyter

import (
	"strings"
	"testing"
	"time"
)

func TestOutputsComeInOrderBetweenBusyAndIdle(t *testing.T) {
	onBothTransports(t, func(t *testing.T, r *rig) {
		reply, b := r.run("all")
		equal(t, kinds(b), "busy execute_input stream stream display_data execute_result idle")
		has(t, b[2], `{"name":"stdout","text":"out"}`)
		has(t, b[3], `{"name":"stderr","text":"err"}`)
		has(t, b[4], `{"data":{"application/json":{"a":1}},"metadata":{}}`)
		has(t, b[5], `{"data":{"text/plain":"value"},"execution_count":1}`)
		has(t, reply, `{"status":"ok","execution_count":1,"payload":[],"user_expressions":{}}`)
	})
}

func TestSilentAndUnstoredCellsDoNotCount(t *testing.T) {
	r := start(t)
	reply, b := r.ask(r.shell, "execute_request", object{"code": "all", "silent": true})
	equal(t, kinds(b), "busy idle")
	has(t, reply, `{"execution_count":0}`)
	reply, b = r.ask(r.shell, "execute_request", object{"code": "print é", "store_history": false, "novel": 1})
	has(t, b[2], `{"text":"é"}`)
	has(t, reply, `{"execution_count":0}`)
}

func TestErrorAndPanicAreOneOutput(t *testing.T) {
	r := start(t)
	reply, b := r.run("fail line 1\nmend it")
	equal(t, kinds(b), "busy execute_input error idle")
	has(t, b[2], `{"evalue":"line 1\nmend it","traceback":["line 1\nmend it"]}`)
	has(t, reply, `{"status":"error","execution_count":1}`)

	reply, b = r.run("panic oops")
	equal(t, kinds(b), "busy execute_input error idle")
	equal(t, strings.HasPrefix(reply.fields().Problem, "internal error: oops"), true)
	r.stillWorks()
}

func TestCellID(t *testing.T) {
	r := start(t)
	_, b, err := r.await(r.ctx, r.send(r.shell, "execute_request", object{"cellId": "c7"}, object{"code": "id"}))
	must(t, err)
	has(t, b[2], `{"text":"c7"}`)
}

func TestQueuedCellsAfterAnErrorOrAStop(t *testing.T) {
	for _, c := range []struct {
		first       string
		stopOnError any
		second      string
	}{
		{"wait", nil, "error"},
		{"partial", nil, "error"},
		{"wait", false, "ok"},
	} {
		r := start(t)
		r.send(r.shell, "execute_request", nil, object{"code": c.first, "stop_on_error": c.stopOnError})
		second := r.send(r.shell, "execute_request", nil, object{"code": "print second"})
		r.until(is("stream"))
		r.send(r.control, "interrupt_request", nil, nil)
		reply, b, err := r.await(r.ctx, second)
		must(t, err)
		equal(t, reply.fields().Status, c.second)
		equal(t, kinds(b) == "busy idle", c.second == "error")
		r.stillWorks()
	}
}

func TestRunAllStopsEvenIfTheFirstCellFailsAtOnce(t *testing.T) {
	r := start(t)
	r.send(r.shell, "execute_request", nil, object{"code": "fail fast"})
	for range 50 {
		r.send(r.shell, "execute_request", nil, object{"code": "print too late"})
	}
	reply, _ := r.ask(r.shell, "history_request", object{"hist_access_type": "tail"})
	has(t, reply, `{"history":[[1,1,"fail fast"]]}`)
}

func TestControlDoesNotWaitForACell(t *testing.T) {
	r := start(t)
	reply, _ := r.ask(r.control, "interrupt_request", nil) // Harmless when idle.
	has(t, reply, `{"status":"ok"}`)
	cell := r.send(r.shell, "execute_request", nil, object{"code": "wait"})
	r.until(is("stream"))
	reply, _ = r.ask(r.control, "kernel_info_request", nil)
	has(t, reply, `{"status":"ok"}`)
	r.send(r.control, "interrupt_request", nil, nil)
	reply, _, err := r.await(r.ctx, cell)
	must(t, err)
	has(t, reply, `{"evalue":"context canceled"}`)
	r.stillWorks()
}

func TestLiveIsThrottledAndEndsOnTheLastUpdate(t *testing.T) {
	r := start(t)
	began := time.Now()
	_, b := r.run("live 10000")
	updates := b[3 : len(b)-1]
	if most := 1 + int(time.Since(began)/liveInterval); len(updates) > most {
		t.Errorf("%d updates, want at most %d", len(updates), most)
	}
	last := updates[len(updates)-1]
	equal(t, kinds([]message{b[2], last}), "display_data update_display_data")
	equal(t, last.fields().Data, text("10000"))
	equal(t, last.fields().Transient, b[2].fields().Transient)

	// A held-back update also arrives while the cell goes on.
	r.send(r.shell, "execute_request", nil, object{"code": "livewait 3"})
	r.until(func(m message) bool { return m.fields().Data["text/plain"] == "3" })
}

func TestNothingIsShownAfterTheCell(t *testing.T) {
	published := 0
	out := &output{publish: func(string, object) { published++ }}
	update := out.Live(text("first"))
	out.finish()
	update(text("late"))
	out.Stdout("late")
	out.finish()
	equal(t, published, 1)
}
