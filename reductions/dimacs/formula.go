package dimacs

import (
	"fmt"
	"io"
	"strconv"
)

// Formula is a conjunction of clauses, with or without quantifiers.
type Formula struct {
	// Variables count from 1.
	Variables int
	// Clauses hold literals: v for a variable, and -v for its negation.
	Clauses [][]int
	// Prefix lists the quantifiers, outermost first. A variable that it leaves
	// out is existential, and outside them all.
	Prefix []Block
}

// Block is a run of variables under one quantifier.
type Block struct {
	Universal bool
	Variables []int
}

var formulaDialect = dialect{[]string{"cnf", "qcnf"}, "variables", "clauses"}

// ReadFormula reads DIMACS CNF or QDIMACS. Name is for messages.
func ReadFormula(r io.Reader, name string) (formula *Formula, notices []string, err error) {
	s, err := newScanner(r, name)
	if err != nil {
		return nil, nil, err
	}
	p := &formulaParser{scanner: s, quantified: map[int]bool{}}
	if p.Variables, p.promised, err = s.header(formulaDialect); err != nil {
		return nil, nil, err
	}
	if err := p.body(); err != nil {
		return nil, nil, err
	}
	if err := p.finish(); err != nil {
		return nil, nil, err
	}
	return &p.Formula, s.notices, nil
}

type formulaParser struct {
	*scanner
	Formula
	promised   int
	weighted   bool
	quantified map[int]bool
	// open is the clause whose 0 is yet to come.
	open  []int
	items int
}

func (p *formulaParser) body() error {
	for p.nextLine() {
		var err error
		switch p.word {
		case "%":
			return p.trailer()
		case "a", "e":
			err = p.quantifier()
		case "w":
			p.weighted = true
		case "p":
			err = p.errorf("a second header; a file holds one formula")
		default:
			err = p.literals()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// trailer reads what follows SATLIB's closing %.
func (p *formulaParser) trailer() error {
	for more := true; more; more = p.nextLine() {
		for p.word == "%" || p.word == "0" {
			p.nextWord()
		}
		if p.word != "" {
			return p.expected("nothing but 0 after the closing %")
		}
	}
	return nil
}

func (p *formulaParser) literals() error {
	for p.word != "" {
		if p.items++; p.items > maxItems {
			return p.errorf("the formula is over the limit of %d literals and clauses", maxItems)
		}
		literal, err := p.integer("a literal", -p.Variables, p.Variables,
			"literal %s is beyond the header's %d variables")
		if err != nil {
			return err
		}
		if literal == 0 {
			p.Clauses, p.open = append(p.Clauses, p.open), nil
		} else {
			p.open = append(p.open, literal)
		}
	}
	return nil
}

func (p *formulaParser) quantifier() error {
	if p.items > 0 {
		return p.errorf("a quantifier follows a clause; the prefix comes first")
	}
	universal := p.word == "a"
	for p.nextWord(); p.word != ""; {
		start := p.offset
		variable, err := p.integer("a variable", 0, p.Variables, "variable %s is not between 1 and the header's %d")
		if err != nil {
			return err
		}
		if variable == 0 {
			return p.endLine()
		}
		if p.quantified[variable] {
			p.offset = start
			return p.errorf("variable %d is quantified twice", variable)
		}
		p.quantified[variable] = true
		if n := len(p.Prefix); n == 0 || p.Prefix[n-1].Universal != universal {
			p.Prefix = append(p.Prefix, Block{Universal: universal})
		}
		block := &p.Prefix[len(p.Prefix)-1]
		block.Variables = append(block.Variables, variable)
	}
	// Were the 0 optional, a list that runs over two lines would become a clause.
	return p.expected("the 0 that closes a quantifier's line")
}

func (p *formulaParser) finish() error {
	if p.weighted {
		p.notice("the weight lines are ignored; the value does not depend on them")
	}
	last := len(p.Clauses) - 1
	switch {
	case p.open != nil && last+2 != p.promised:
		return p.errorf("clause %d has no closing 0; is the file cut short?", last+2)
	case p.open != nil:
		p.Clauses = append(p.Clauses, p.open)
		p.notice("the last clause has no closing 0; it is taken as whole")
	case last >= max(p.promised, 0) && len(p.Clauses[last]) == 0:
		p.Clauses = p.Clauses[:last]
		p.notice("the lone 0 after the last clause is taken as the end of the file, not as an empty clause")
	}
	return p.checkCount("clauses", p.promised, len(p.Clauses))
}

// Write writes the formula as DIMACS CNF, or as QDIMACS if it has a prefix.
func (f *Formula) Write(w io.Writer) error {
	text := fmt.Appendf(nil, "p cnf %d %d\n", f.Variables, len(f.Clauses))
	for _, block := range f.Prefix {
		quantifier := "e "
		if block.Universal {
			quantifier = "a "
		}
		text = appendList(append(text, quantifier...), block.Variables)
	}
	for _, clause := range f.Clauses {
		text = appendList(text, clause)
	}
	_, err := w.Write(text)
	return err
}

func appendList(text []byte, numbers []int) []byte {
	for _, number := range numbers {
		text = append(strconv.AppendInt(text, int64(number), 10), ' ')
	}
	return append(text, "0\n"...)
}
