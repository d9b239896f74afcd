package jupyter

import (
	"context"
	"encoding/json"
	"errors"
	"time"
)

// A cell can fail before the rest of a "Run All" has arrived. So the reply waits until the shell
// has been quiet for a moment, and whatever came until then counts as queued behind the cell.
const (
	quietShell    = 100 * time.Millisecond
	longestSettle = 2 * time.Second
)

func (k *kernel) execute(ctx context.Context, r request) object {
	q := struct {
		Code         string
		Silent       bool
		StoreHistory bool           `json:"store_history"`
		StopOnError  bool           `json:"stop_on_error"`
		Expressions  map[string]any `json:"user_expressions"`
	}{StoreHistory: true, StopOnError: true}
	if err := r.read(&q); err != nil {
		return failedCell(err, k.count)
	}
	if r.skip {
		// With no number, the cell does not look as if it had run.
		return failedCell(errors.New("not run, because an earlier cell failed or was stopped"), 0)
	}
	var metadata struct {
		CellID string `json:"cellId"`
	}
	_ = json.Unmarshal(r.metadata, &metadata) // Metadata is optional, and free in form.

	counted := q.StoreHistory && !q.Silent
	if counted {
		k.count++
	}
	publish := func(kind string, content object) {
		if !q.Silent {
			k.publish(r, kind, content)
		}
	}
	publish("execute_input", object{"code": q.Code, "execution_count": k.count})
	out := &output{publish: publish, count: k.count}
	err := k.survive(func() error { return k.in.Execute(ctx, Cell{Code: q.Code, ID: metadata.CellID}, out) })
	result := out.finish()
	if counted {
		k.history.add(entry{line: k.count, input: q.Code, output: result})
	}
	// A stopped cell may end well, with a partial result. The user still wants no more to run.
	if (err != nil || ctx.Err() != nil) && q.StopOnError && !q.Silent {
		k.skipQueued()
	}
	if err != nil {
		publish("error", problem(err.Error()))
		return failedCell(err, k.count)
	}
	expressions := object{}
	for name := range q.Expressions {
		expressions[name] = failure("this kernel has no expressions")
	}
	return object{"execution_count": k.count, "payload": []object{}, "user_expressions": expressions}
}

func failedCell(err error, count int) object {
	content := failure(err.Error())
	content["execution_count"] = count
	return content
}

func (k *kernel) skipQueued() {
	for start := time.Now(); time.Since(start) < longestSettle; {
		select {
		case r := <-k.waiting:
			r.skip = true
			k.held = append(k.held, r)
		case <-time.After(quietShell):
			if len(k.waiting) == 0 {
				return
			}
		}
	}
}
