package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	urfave "github.com/urfave/cli/v2"
)

var errNoName = errors.New("want a name")

// A use is one option on the command line.
type use struct {
	flag    *Flag
	written string
	value   string
}

// parse sets the flags from args and returns the operands.
//
// urfave/cli stops at the first operand and knows neither -A3 nor abbreviations,
// so it is given the line in a canonical form: every option as --ID=VALUE, then
// "--" and the operands. Generic flags keep it from splitting or trimming values.
func (c *Command) parse(flags []Flag, args []string) ([]string, error) {
	s := scanner{command: c, flags: flags, args: args}
	if err := s.scan(); err != nil {
		return nil, err
	}
	line := []string{"gindex"}
	app := urfave.App{
		HideHelp: true, HideHelpCommand: true, HideVersion: true,
		Writer: io.Discard, ErrWriter: io.Discard,
	}
	var refusal error
	// One flag for each spelling, not for each use: the library is quadratic in its flags.
	ids := map[string]string{}
	for _, u := range s.uses {
		if ids[u.written] == "" {
			ids[u.written] = "option" + strconv.Itoa(len(ids))
			app.Flags = append(app.Flags, &urfave.GenericFlag{Name: ids[u.written], Value: u.setter(&refusal)})
		}
		line = append(line, "--"+ids[u.written]+"="+u.value)
	}
	var operands []string
	app.Action = func(ctx *urfave.Context) error { operands = ctx.Args().Slice(); return nil }
	err := app.Run(slices.Concat(line, []string{"--"}, s.operands))
	if refusal != nil {
		return nil, refusal
	}
	return operands, err
}

// setter applies values to the flag of u. It leaves an error in *refusal too,
// since the library would reword it around the canonical name.
func (u use) setter(refusal *error) setter {
	return func(value string) error {
		if err := u.flag.apply(value); err != nil {
			*refusal = Usagef("invalid value %q for %s: %v", value, u.written, err)
		}
		return *refusal
	}
}

// A setter is a function as a urfave.Generic.
type setter func(string) error

func (s setter) Set(value string) error { return s(value) }
func (setter) String() string           { return "" }

// A scanner tells options from operands as getopt_long does.
type scanner struct {
	command  *Command
	flags    []Flag
	args     []string // not yet read
	uses     []use
	operands []string
}

func (s *scanner) scan() (err error) {
	for len(s.args) > 0 && err == nil {
		switch arg := s.next(); {
		case arg == "--":
			s.operands, s.args = append(s.operands, s.args...), nil
		case strings.HasPrefix(arg, "--"):
			err = s.long(arg[2:])
		case len(arg) > 1 && arg[0] == '-':
			err = s.cluster(arg[1:])
		default:
			s.operands = append(s.operands, arg)
		}
	}
	return err
}

func (s *scanner) next() string {
	arg := s.args[0]
	s.args = s.args[1:]
	return arg
}

func (s *scanner) long(arg string) error {
	prefix, value, attached := strings.Cut(arg, "=")
	i, name, err := s.findLong(prefix)
	if err != nil {
		return err
	}
	if attached && s.flags[i].Arg == "" {
		return Usagef("option --%s takes no value", name)
	}
	return s.add(use{&s.flags[i], "--" + name, value}, attached)
}

// findLong returns the flag that is called prefix, or else the only one whose name starts so.
func (s *scanner) findLong(prefix string) (flag int, name string, err error) {
	if err := s.refusal("--" + prefix); err != nil {
		return 0, "", err
	}
	var candidates []string
	for i := range s.flags {
		names := s.flags[i].longNames()
		if slices.Contains(names, prefix) {
			return i, prefix, nil
		}
		if j := slices.IndexFunc(names, func(n string) bool { return strings.HasPrefix(n, prefix) }); j >= 0 {
			flag, name = i, names[j]
			candidates = append(candidates, "--"+name)
		}
	}
	switch {
	case len(candidates) == 0 || prefix == "":
		return 0, "", Usagef("unknown option --%s", prefix)
	case len(candidates) > 1:
		return 0, "", Usagef("option --%s is ambiguous: %s", prefix, strings.Join(candidates, ", "))
	}
	return flag, name, nil
}

// cluster reads short options written together. One that takes a value ends the cluster.
func (s *scanner) cluster(letters string) error {
	for at := 0; at < len(letters); at++ {
		if end := len(letters) - len(strings.TrimLeft(letters[at:], "0123456789")); end > at && s.command.Digits != nil {
			s.uses = append(s.uses, use{&Flag{Set: s.command.Digits}, "-NUM", letters[at:end]})
			at = end - 1
			continue
		}
		i := slices.IndexFunc(s.flags, func(f Flag) bool { return f.Short != 0 && f.Short == letters[at] })
		if i < 0 {
			return s.unknownShort(letters, at)
		}
		u := use{flag: &s.flags[i], written: "-" + letters[at:at+1]}
		if s.flags[i].Arg != "" {
			u.value = letters[at+1:]
			return s.add(u, u.value != "")
		}
		s.uses = append(s.uses, u)
	}
	return nil
}

func (s *scanner) unknownShort(letters string, at int) error {
	_, size := utf8.DecodeRuneInString(letters[at:])
	message := fmt.Sprintf("unknown option -%s", letters[at:at+size])
	if _, name, err := s.findLong(letters); err == nil && len(letters) > 2 {
		message += fmt.Sprintf(" (did you mean --%s?)", name)
	} else if err := s.refusal("-" + letters[at:at+size]); err != nil {
		return err
	}
	return Usagef("%s", message)
}

func (s *scanner) refusal(option string) error {
	if remedy, ok := s.command.Refused[option]; ok {
		return fmt.Errorf("option %s is not supported: %s", option, remedy)
	}
	return nil
}

func (s *scanner) add(u use, attached bool) error {
	f := u.flag
	switch {
	case attached:
	case !f.needsValue():
		u.value = f.Implied
	case len(s.args) == 0:
		return Usagef("option %s needs a value, %s", u.written, f.Arg)
	default:
		u.value = s.next()
	}
	s.uses = append(s.uses, u)
	return nil
}
