package highs

import (
	"fmt"
	"sync"

	"github.com/ebitengine/purego"
)

// Constants of highs_c_api.h.
const (
	callFailed = -1

	columnWise = 1
	minimise   = 1

	atLower = 0
	basic   = 1
	atUpper = 2
	atZero  = 3

	simplexInterrupt = 1
	ipmInterrupt     = 2
	mipInterrupt     = 6
)

// capi holds the C functions in use. The uintptr h is a HiGHS instance, and HighsInt is int32.
type capi struct {
	version       func() string
	create        func() uintptr
	destroy       func(h uintptr)
	sizeofInt     func(h uintptr) int32
	setBool       func(h uintptr, name string, value int32) int32
	setInt        func(h uintptr, name string, value int32) int32
	setDouble     func(h uintptr, name string, value float64) int32
	setString     func(h uintptr, name, value string) int32
	intInfo       func(h uintptr, name string, value *int32) int32
	setCallback   func(h, callback, user uintptr) int32
	startCallback func(h uintptr, kind int32) int32
	zeroClocks    func(h uintptr) int32
	run           func(h uintptr) int32
	modelStatus   func(h uintptr) int32
	objective     func(h uintptr) float64
	solution      func(h uintptr, colValue, colDual, rowValue, rowDual []float64) int32
	basis         func(h uintptr, cols, rows []int32) int32
	setBasis      func(h uintptr, cols, rows []int32) int32
	setIntegers   func(h uintptr, from, to int32, integer []int32) int32
	setCosts      func(h uintptr, from, to int32, cost []float64) int32
	setBounds     func(h uintptr, col int32, lower, upper float64) int32

	addCols func(h uintptr, cols int32, cost, lower, upper []float64,
		entries int32, start, index []int32, value []float64) int32
	passLP func(h uintptr, cols, rows, entries, format, sense int32, offset float64,
		cost, colLower, colUpper, rowLower, rowUpper []float64, start, index []int32, value []float64) int32
}

// bind looks every function up in an open shared library.
func (c *capi) bind(library uintptr) error {
	for _, f := range []struct {
		name   string
		target any
	}{
		{"version", &c.version},
		{"create", &c.create},
		{"destroy", &c.destroy},
		{"getSizeofHighsInt", &c.sizeofInt},
		{"setBoolOptionValue", &c.setBool},
		{"setIntOptionValue", &c.setInt},
		{"setDoubleOptionValue", &c.setDouble},
		{"setStringOptionValue", &c.setString},
		{"getIntInfoValue", &c.intInfo},
		{"setCallback", &c.setCallback},
		{"startCallback", &c.startCallback},
		{"zeroAllClocks", &c.zeroClocks},
		{"run", &c.run},
		{"getModelStatus", &c.modelStatus},
		{"getObjectiveValue", &c.objective},
		{"getSolution", &c.solution},
		{"getBasis", &c.basis},
		{"setBasis", &c.setBasis},
		{"changeColsIntegralityByRange", &c.setIntegers},
		{"changeColsCostByRange", &c.setCosts},
		{"changeColBounds", &c.setBounds},
		{"addCols", &c.addCols},
		{"passLp", &c.passLP},
	} {
		address, err := findSymbol(library, "Highs_"+f.name)
		if err != nil {
			return fmt.Errorf("it has no function Highs_%s, so it is not HiGHS 1.7 or later", f.name)
		}
		purego.RegisterFunc(f.target, address)
	}
	h := c.create()
	defer c.destroy(h)
	if size := c.sizeofInt(h); size != 4 {
		return fmt.Errorf("it was built with %d-bit integers, and only 32-bit builds are supported", 8*size)
	}
	return nil
}

// check turns a C return code into an error. A warning is not one.
func check(code int32, action string) error {
	if code == callFailed {
		return fmt.Errorf("highs: HiGHS could not %s", action)
	}
	return nil
}

// paces maps each live instance to its *pace.
var paces sync.Map

// interruptCallback is shared by all instances, because callbacks are few and are never freed.
var interruptCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(kind, _, _ uintptr, interrupt *int32, h uintptr) uintptr {
		switch int32(kind) {
		case simplexInterrupt, ipmInterrupt, mipInterrupt:
			if p, ok := paces.Load(h); ok && p.(*pace).step() {
				*interrupt = 1
			}
		}
		return 0
	})
})
