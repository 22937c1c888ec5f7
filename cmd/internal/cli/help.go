package cli

import (
	"fmt"
	"strings"
)

const (
	helpWidth  = 79
	helpIndent = 26 // the column of the options' texts
)

func (c *Command) help(flags []Flag) string {
	var b strings.Builder
	lead := "Usage:"
	for _, form := range c.Usage {
		fmt.Fprintf(&b, "%6s %s %s\n", lead, c.Name, form)
		lead = "or:"
	}
	first, _, _ := strings.Cut(strings.TrimSpace(c.Description), "\n\n")
	fmt.Fprintf(&b, "\n%s\n", wrap(first, 0))
	for i, f := range flags {
		switch {
		case f.Group != "":
			fmt.Fprintf(&b, "\n%s:\n", f.Group)
		case i == 0:
			b.WriteString("\nOptions:\n")
		}
		b.WriteString(f.helpEntry())
	}
	fmt.Fprintf(&b, "\nThe full manual is 'man %s', and 'man gindex' is the overview.\n\nExamples:\n", c.Name)
	for _, e := range c.Examples {
		fmt.Fprintf(&b, "  # %s\n  %s\n", plain(e.Purpose), strings.ReplaceAll(e.Command, "\n", "\n  "))
	}
	return b.String()
}

func (f *Flag) helpEntry() string {
	term := "  " + strings.Join(f.spellings(), ", ") + f.valueSuffix(f.Arg)
	if f.Short == 0 {
		term = "    " + term
	}
	if len(term)+2 > helpIndent {
		term += "\n" + strings.Repeat(" ", helpIndent)
	}
	text := f.Help
	if f.Choices != nil && !mentionsAll(text, f.Choices) {
		text += "; " + f.Arg + " is " + alternatives(f.Choices)
	}
	return fmt.Sprintf("%-*s%s\n", helpIndent, term, wrap(text, helpIndent))
}

// valueSuffix returns what follows the names of f, with its value shown as arg.
func (f *Flag) valueSuffix(arg string) string {
	switch {
	case f.Arg == "":
		return ""
	case f.Implied != "":
		return "[=" + arg + "]"
	}
	return " " + arg
}

func mentionsAll(text string, words []string) bool {
	for _, word := range words {
		if !strings.Contains(text, word) {
			return false
		}
	}
	return true
}

// alternatives returns "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// plain removes the markup of text.
func plain(text string) string { return strings.ReplaceAll(text, "`", "") }

// wrap fills lines with text, which starts in column indent.
func wrap(text string, indent int) string {
	var b strings.Builder
	column := indent
	for i, word := range strings.Fields(plain(text)) {
		switch {
		case i == 0:
		case column+1+len(word) > helpWidth:
			b.WriteString("\n" + strings.Repeat(" ", indent))
			column = indent
		default:
			b.WriteByte(' ')
			column++
		}
		b.WriteString(word)
		column += len(word)
	}
	return b.String()
}
