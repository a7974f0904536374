package policy

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
)

const keyColumn = "Infoset"

var (
	// csvHeader matches a header line up to the separator after the key's column.
	csvHeader = pattern(`(?im)^(?:.*[,;\t|])?[\pZ"]*infoset[\pZ"]*([,;\t|])`)
	// namelessAction is OpenSpiel's heading for an action that it has no name for.
	namelessAction = pattern(`^Action\(id=(\d+)\W+player=\d+\)$`)
	// profileStart matches the start of Gambit's line and its separator.
	profileStart = pattern(`(?m)^[ \t]*("?NE"?)([,;\t])`)
)

// records calls visit on each record from a line's start on, unless it is blank.
func (f *File) records(start int, separator rune, visit func(cells []span) error) error {
	text := f.text[start:]
	lineStarts := []int{start}
	for line := range strings.Lines(text) {
		lineStarts = append(lineStarts, lineStarts[len(lineStarts)-1]+len(line))
	}
	offset := func(line, column int) int { return lineStarts[min(line, len(lineStarts))-1] + column - 1 }

	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = separator, -1, true
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if parse, ok := errors.AsType[*csv.ParseError](err); ok {
			return f.errorAt(offset(parse.Line, parse.Column), "invalid CSV: %w", parse.Err)
		}
		if err != nil {
			return f.errorAt(start, "invalid CSV: %w", err)
		}
		cells := make([]span, len(record))
		for i, text := range record {
			cells[i] = span{text, offset(reader.FieldPos(i))}
		}
		for len(cells) > 0 && cells[len(cells)-1].trim().text == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) == 0 {
			continue
		}
		if err := visit(cells); err != nil {
			return err
		}
	}
}

// cell reads a probability from a table. A comma that is inside a cell can only
// be a decimal comma, since no probability reaches a thousand.
func (f *File) cell(s span) (entry, error) {
	probability, err := f.probability(span{strings.Replace(s.text, ",", ".", 1), s.offset})
	return entry{id: noID, probability: probability, offset: s.offset}, err
}

// parseCSV reads LiteEFG's table: any columns before the key's, then one column
// for each action id, headed by its name.
func (f *File) parseCSV(start int, separator rune) error {
	var actions []entry
	key := -1
	return f.records(start, separator, func(cells []span) error {
		if at := slices.IndexFunc(cells, isKeyHeading); at >= 0 {
			actions, key = parseHeadings(cells[at+1:]), at // Tables may be joined end to end.
			return nil
		}
		switch columns := key + 1 + len(actions); {
		case key < 0:
			return f.errorAt(cells[0].offset, "the header has no column named %s", keyColumn)
		case len(cells) > columns:
			return f.errorAt(cells[columns].offset, "the row has %d cells and the header %d; "+
				"a decimal comma needs quotes or another separator", len(cells), columns)
		case len(cells) <= key+1:
			return f.errorAt(cells[0].offset, "the row has no probabilities")
		}
		return f.addTableRow(cells[key], actions, cells[key+1:])
	})
}

func isKeyHeading(cell span) bool { return strings.EqualFold(cell.trim().text, keyColumn) }

// parseHeadings returns the action that each column stands for.
func parseHeadings(headings []span) []entry {
	actions := make([]entry, len(headings))
	for column, heading := range headings {
		label := heading.trim().text
		if parts := namelessAction().FindStringSubmatch(label); parts != nil {
			actions[column] = entry{id: parseID(parts[1])}
		} else if id := parseID(label); id != noID {
			actions[column] = entry{label: label, id: id}
		} else {
			actions[column] = entry{label: label, id: column}
		}
	}
	return actions
}

func (f *File) addTableRow(key span, actions []entry, cells []span) error {
	current := row{key: key.text, offset: key.offset}
	for column := range actions {
		s := span{"0", key.offset}
		if column < len(cells) && cells[column].trim().text != "" {
			s = cells[column]
		}
		e, err := f.cell(s)
		if err != nil {
			return err
		}
		e.label, e.id = actions[column].label, actions[column].id
		current.entries = append(current.entries, e)
	}
	f.rows = append(f.rows, current)
	return nil
}

// parseProfile reads the first of Gambit's "NE," lines.
func (f *File) parseProfile(start int, separator rune) error {
	line, rest, _ := strings.Cut(f.text[start:], "\n")
	if more := len(profileStart().FindAllStringIndex(rest, -1)); more > 0 {
		f.notice("scored the first of its %d profiles", more+1)
	}
	f.profile = &row{offset: start}
	upToLineEnd := &File{name: f.name, text: f.text[:start+len(line)]}
	return upToLineEnd.records(start, separator, func(cells []span) error {
		for _, s := range cells[1:] {
			e, err := f.cell(s)
			if err != nil {
				return err
			}
			f.profile.entries = append(f.profile.entries, e)
		}
		return nil
	})
}
