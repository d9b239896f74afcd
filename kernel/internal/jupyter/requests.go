package jupyter

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"strings"
	"unicode/utf8"
)

// handle wraps a request in busy and idle, and sends its answer unless that is nil.
func (k *kernel) handle(r request, answer func(request) (object, error)) {
	k.publish(r, "status", object{"execution_state": "busy"})
	var content object
	err := k.survive(func() (err error) {
		content, err = answer(r)
		return err
	})
	if err != nil {
		content = failure(err.Error())
	}
	if name, ok := strings.CutSuffix(r.kind, "_request"); ok && content != nil {
		if content["status"] == nil {
			content["status"] = "ok"
		}
		_, frames := k.session.encode(r.route, name+"_reply", r.header, nil, content)
		r.socket.reply(r.from, frames)
	}
	k.publish(r, "status", object{"execution_state": "idle"})
	if r.kind == "shutdown_request" {
		k.leave()
	}
}

// survive turns a panic into an error.
func (k *kernel) survive(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			k.log.Printf("panic: %v\n%s", cause, debug.Stack())
			err = fmt.Errorf("internal error: %v\nThis is a bug in the kernel, which is still running. "+
				"Please report it with this cell and the details in Jupyter's log", cause)
		}
	}()
	return work()
}

// problem is the content of an error output. Front ends show only its traceback.
func problem(text string) object {
	return object{"ename": "Error", "evalue": text, "traceback": []string{text}}
}

// failure is the content of a reply that reports an error.
func failure(text string) object {
	content := problem(text)
	content["status"] = "error"
	return content
}

// read fills in the fields that the request has, and leaves the others at their defaults.
func (r request) read(fields any) error {
	if err := json.Unmarshal(r.content, fields); err != nil {
		return fmt.Errorf("malformed %s: %w", r.kind, err)
	}
	return nil
}

// answerControl answers what must never wait for a cell.
func (k *kernel) answerControl(r request) (object, error) {
	switch r.kind {
	case "kernel_info_request":
		return describe(k.in.Info()), nil
	case "interrupt_request":
		k.interrupt()
		return object{}, nil
	case "shutdown_request":
		var q struct{ Restart bool }
		err := r.read(&q)
		return object{"restart": q.Restart}, err
	}
	return nil, nil
}

func (k *kernel) answerShell(ctx context.Context, r request) (object, error) {
	switch r.kind {
	case "execute_request":
		return k.execute(ctx, r), nil
	case "complete_request":
		return k.complete(r)
	case "inspect_request":
		return k.inspect(r)
	case "is_complete_request":
		return k.isComplete(r)
	case "history_request":
		return k.history.answer(r)
	case "comm_info_request":
		return object{"comms": object{}}, nil
	case "comm_open":
		var q struct {
			ID string `json:"comm_id"`
		}
		if r.read(&q) == nil {
			k.publish(r, "comm_close", object{"comm_id": q.ID, "data": object{}})
		}
		return nil, nil
	}
	return k.answerControl(r)
}

func describe(info Info) object {
	return object{
		"protocol_version":       protocolVersion,
		"implementation":         info.Implementation,
		"implementation_version": info.Version,
		"banner":                 info.Banner,
		"help_links":             []object{},
		"debugger":               false,
		"language_info": object{
			"name":            info.Language,
			"version":         info.Version,
			"mimetype":        info.MIMEType,
			"file_extension":  info.FileExtension,
			"codemirror_mode": info.CodeMirrorMode,
			"pygments_lexer":  info.PygmentsLexer,
		},
	}
}

func (k *kernel) complete(r request) (object, error) {
	code, cursor, err := r.codeAndCursor()
	if err != nil {
		return nil, err
	}
	c := k.in.Complete(code, cursor)
	if len(c.Matches) == 0 {
		c = Completion{Matches: []string{}, Start: cursor, End: cursor}
	}
	return object{
		"matches":      c.Matches,
		"cursor_start": codePoints(code, c.Start),
		"cursor_end":   codePoints(code, c.End),
		"metadata":     object{},
	}, nil
}

func (k *kernel) inspect(r request) (object, error) {
	code, cursor, err := r.codeAndCursor()
	if err != nil {
		return nil, err
	}
	help := k.in.Inspect(code, cursor)
	content := shown(help)
	content["found"] = len(help) > 0
	return content, nil
}

func (k *kernel) isComplete(r request) (object, error) {
	code, _, err := r.codeAndCursor()
	if err != nil {
		return nil, err
	}
	readiness := k.in.IsComplete(code)
	if readiness == Incomplete {
		return object{"status": readiness, "indent": ""}, nil
	}
	return object{"status": readiness}, nil
}

// codeAndCursor gives the cursor as a byte offset. The protocol counts code points.
func (r request) codeAndCursor() (code string, cursor int, err error) {
	q := struct {
		Code   string
		Cursor int `json:"cursor_pos"`
	}{Cursor: len(r.content)} // Past the end of the code.
	if err := r.read(&q); err != nil {
		return "", 0, err
	}
	for offset := range q.Code {
		if q.Cursor <= 0 {
			return q.Code, offset, nil
		}
		q.Cursor--
	}
	return q.Code, len(q.Code), nil
}

func codePoints(code string, offset int) int {
	return utf8.RuneCountInString(code[:min(max(offset, 0), len(code))])
}
