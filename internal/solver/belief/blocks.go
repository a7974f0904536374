package belief

// blockShare is the most that a block holds of the sites. It is fixed so that no result
// depends on how many cores there are. At 64, half of a partial DAG for Leduc was in the
// trunk; at 16 it is under a tenth.
const blockShare = 16

// Small subtrees share a block, up to one in sharedShare of the sites. Those that one option leads to
// are neighbours, and only in different blocks are they searched side by side. At 16, the forks
// on 3L253 had a third more work on their longest path; at 256, no less.
const sharedShare = 64

// Trunk is the block of the questions whose subtrees are too large for any other.
const Trunk = 0

// Block is a run of whole subtrees. Different blocks share nothing but the Trunk
// above them, so workers can take them side by side.
type Block struct{ FirstQuestion, EndQuestion int32 }

// divide sets Blocks, and each question's block.
func (o *Outline) divide() {
	limit, sharedLimit := Site(o.NumSites()/blockShare), Site(o.NumSites()/sharedShare)
	o.Blocks = []Block{Trunk: {}}
	for q := range int32(len(o.Questions)) {
		span := &o.Spans[q]
		if span.SubtreeEnd-span.First > limit {
			o.trunk = append(o.trunk, q)
			continue
		}
		last := o.Blocks[len(o.Blocks)-1]
		inside := span.Above >= 0 && o.Spans[span.Above].Block != Trunk
		fits := len(o.Blocks) > 1 && last.EndQuestion == q && span.SubtreeEnd-o.Spans[last.FirstQuestion].First <= sharedLimit
		if !inside && !fits {
			o.Blocks = append(o.Blocks, Block{FirstQuestion: q})
		}
		span.Block = int32(len(o.Blocks) - 1)
		o.Blocks[span.Block].EndQuestion = q + 1
	}
}
