package language

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Option is a setting of a command: name=value in a cell, --name value on the command line.
type Option struct {
	Name, Placeholder, Help string
	// wants describes a good value; read gives nil for a bad one, or an error that says more.
	wants string
	read  func(text string) any
}

// Settings holds the options that were given, by name.
type Settings map[string]any

// repeatable is the value of a flag that adds to what it was given before.
type repeatable []string

// Options lists the options of the command with this name.
func Options(name string) []Option {
	c, _ := find(name)
	return c.options
}

// CommandWord gives the command with this name as a cell has it, or "" if there is none.
func CommandWord(name string) string {
	c, _ := find(name)
	return c.word
}

// Set reads a value of the option into settings. Its error says what a good value is.
func (o Option) Set(settings Settings, text string) error {
	value := o.read(text)
	if value == nil {
		return fmt.Errorf("give %s", o.wants)
	}
	if err, bad := value.(error); bad {
		return err
	}
	if earlier, given := settings[o.Name].(repeatable); given {
		value = slices.Concat(earlier, value.(repeatable))
	}
	settings[o.Name] = value
	return nil
}

func numberOption(name, help string) Option {
	return Option{name, "N", help, "a whole number, 0 or more", func(text string) any {
		if n, err := strconv.Atoi(text); err == nil && n >= 0 {
			return n
		}
		return nil
	}}
}

func durationOption(name, help string) Option {
	return Option{name, "D", help, "a time such as 30s, 5m or 1h", func(text string) any {
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			text += "s"
		}
		if d, err := time.ParseDuration(text); err == nil && d >= 0 {
			return d
		}
		return nil
	}}
}

// sizeOption reads bytes as an int64. A unit is a must, as a bare number could mean any.
func sizeOption(name, help string) Option {
	return Option{name, "SIZE", help, "a size such as 500MB or 2GB, of 1MB or more", func(text string) any {
		number := strings.TrimRightFunc(text, unicode.IsLetter)
		unit := map[string]float64{
			"m": 1e6, "mb": 1e6, "mib": 1 << 20, "g": 1e9, "gb": 1e9, "gib": 1 << 30, "t": 1e12, "tb": 1e12, "tib": 1 << 40,
		}[strings.ToLower(text[len(number):])]
		if n, err := strconv.ParseFloat(strings.TrimSpace(number), 64); err == nil && n*unit >= 1e6 && n*unit < 1<<62 {
			return int64(n * unit)
		}
		return nil
	}}
}

// setting gives the value of an option, or otherwise if it was not given.
func setting[T any](c *call, name string, otherwise T) T {
	if value, given := c.settings[name]; given {
		return value.(T)
	}
	return otherwise
}
