#include "textflag.h"

// NEXT points at the next pivot's part in the column, and sets its weight in all lanes.
// SI is at that pivot's inverse, BX is its length and DX is how far down row j is.
#define NEXT(at, weight) \
	LEAQ         (SI)(DX*8), at \
	VBROADCASTSD (at), weight   \
	VBROADCASTSD (SI), Y4       \
	VMULPD       Y4, weight, weight \
	LEAQ         (SI)(BX*8), SI \
	DECQ         BX             \
	DECQ         DX

// func subtractPivotsAVX(column, triangle []float64, size, j, pivots int)
TEXT ·subtractPivotsAVX(SB), NOSPLIT, $0-72
	MOVQ column_base+0(FP), DI
	MOVQ column_len+8(FP), CX
	MOVQ triangle_base+24(FP), SI
	MOVQ size+48(FP), BX
	MOVQ j+56(FP), DX
	MOVQ pivots+64(FP), R12

	// CX counts the numbers in whole vectors.
	ANDQ $~3, CX

four:
	CMPQ R12, $4
	JLT  one
	NEXT(R8, Y0)
	NEXT(R9, Y1)
	NEXT(R10, Y2)
	NEXT(R11, Y3)
	SUBQ $4, R12
	XORQ AX, AX

fourWhole:
	CMPQ    AX, CX
	JGE     fourRest
	VMULPD  (R8)(AX*8), Y0, Y4
	VMULPD  (R9)(AX*8), Y1, Y5
	VMULPD  (R10)(AX*8), Y2, Y6
	VMULPD  (R11)(AX*8), Y3, Y7
	VADDPD  Y5, Y4, Y4
	VADDPD  Y7, Y6, Y6
	VADDPD  Y6, Y4, Y4
	VMOVUPD (DI)(AX*8), Y5
	VSUBPD  Y4, Y5, Y5
	VMOVUPD Y5, (DI)(AX*8)
	ADDQ    $4, AX
	JMP     fourWhole

fourRest:
	CMPQ   AX, column_len+8(FP)
	JGE    four
	VMULSD (R8)(AX*8), X0, X4
	VMULSD (R9)(AX*8), X1, X5
	VMULSD (R10)(AX*8), X2, X6
	VMULSD (R11)(AX*8), X3, X7
	VADDSD X5, X4, X4
	VADDSD X7, X6, X6
	VADDSD X6, X4, X4
	VMOVSD (DI)(AX*8), X5
	VSUBSD X4, X5, X5
	VMOVSD X5, (DI)(AX*8)
	INCQ   AX
	JMP    fourRest

one:
	TESTQ R12, R12
	JLE   done
	NEXT(R8, Y0)
	DECQ  R12
	XORQ  AX, AX

oneWhole:
	CMPQ    AX, CX
	JGE     oneRest
	VMULPD  (R8)(AX*8), Y0, Y4
	VMOVUPD (DI)(AX*8), Y5
	VSUBPD  Y4, Y5, Y5
	VMOVUPD Y5, (DI)(AX*8)
	ADDQ    $4, AX
	JMP     oneWhole

oneRest:
	CMPQ   AX, column_len+8(FP)
	JGE    one
	VMULSD (R8)(AX*8), X0, X4
	VMOVSD (DI)(AX*8), X5
	VSUBSD X4, X5, X5
	VMOVSD X5, (DI)(AX*8)
	INCQ   AX
	JMP    oneRest

done:
	VZEROUPPER
	RET
