//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The 32 bytes from 8(4-n) on select the first n lanes.
DATA firstLanes<>+0(SB)/8, $-1
DATA firstLanes<>+8(SB)/8, $-1
DATA firstLanes<>+16(SB)/8, $-1
DATA firstLanes<>+24(SB)/8, $-1
GLOBL firstLanes<>(SB), RODATA|NOPTR, $64

// The 32 bytes from 8n on make VPERMD drop the first n lanes.
DATA dropLanes<>+0(SB)/8, $0x100000000
DATA dropLanes<>+8(SB)/8, $0x300000002
DATA dropLanes<>+16(SB)/8, $0x500000004
DATA dropLanes<>+24(SB)/8, $0x700000006
GLOBL dropLanes<>(SB), RODATA|NOPTR, $64

// NEXT_OFFSET sets DX to the byte that holds bit R8, or to R10 if that is past
// the last value, and advances R8 by a value.
#define NEXT_OFFSET \
	MOVQ    R8, DX  \
	ADDQ    R9, R8  \
	SHRQ    $3, DX  \
	CMPQ    DX, R10 \
	CMOVQCC R10, DX

// func splitAVX2(s *split, groups *group) (low int)
TEXT ·splitAVX2(SB), NOSPLIT, $0-24
	MOVQ s+0(FP), DI
	MOVQ (split_array+Array_data)(DI), SI
	MOVQ groups+8(FP), R13
	MOVQ (split_array+Array_width)(DI), R9
	MOVQ (split_array+Array_data+8)(DI), R10
	SUBQ $8, R10 // the last offset that can be loaded
	XORL R12, R12 // ranges so far

	VPBROADCASTQ (split_array+Array_width)(DI), Y8
	VMOVDQU      dropLanes<>(SB), Y9
	VPMULUDQ     Y8, Y9, Y9
	VPSRLQ       $1, Y9, Y9                        // each lane's bit: 0, w, 2w, 3w
	VPSLLQ       $2, Y8, Y8                        // the bits of four values
	VPBROADCASTQ (split_array+Array_mask)(DI), Y10
	VPBROADCASTQ split_pivot(DI), Y11
	VPCMPEQQ     Y12, Y12, Y12
	VPSRLQ       $61, Y12, Y12                     // 7

	// Start loading the front of every range, so that the cache misses overlap.
	MOVQ (split_ranges+Ranges_First)(DI), AX
	MOVQ (split_ranges+Ranges_First+8)(DI), CX
	LEAQ (AX)(CX*8), CX

prefetch:
	CMPQ       AX, CX
	JEQ        nextRange
	MOVQ       (AX), DX
	IMULQ      (split_array+Array_width)(DI), DX
	SHRQ       $3, DX
	PREFETCHT0 (SI)(DX*1)
	PREFETCHT0 23(SI)(DX*1)
	ADDQ       $8, AX
	JMP        prefetch

nextRange:
	CMPQ         R12, (split_ranges+Ranges_First+8)(DI)
	JGE          loaded
	MOVQ         (split_ranges+Ranges_First)(DI), AX
	MOVQ         (AX)(R12*8), AX
	MOVQ         (split_ranges+Ranges_End)(DI), CX
	MOVQ         (CX)(R12*8), CX
	SUBQ         AX, CX                                // values left
	MOVQ         (split_ranges+Ranges_Deltas)(DI), DX
	VPBROADCASTQ (DX)(R12*8), Y1
	IMULQ        (split_array+Array_width)(DI), AX
	MOVQ         AX, R8
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0
	VPADDQ       Y9, Y0, Y0                            // where each value starts
	INCQ         R12

nextFour:
	MOVL    $4, BX
	CMPQ    CX, BX
	CMOVQLT CX, BX // values in this step
	LEAQ    firstLanes<>+32(SB), AX
	LEAQ    (BX*8), DX
	SUBQ    DX, AX
	VMOVDQU (AX), Y4

	// Four plain loads, since a gather is several times slower on many processors.
	NEXT_OFFSET
	VMOVQ       (SI)(DX*1), X6
	NEXT_OFFSET
	VPINSRQ     $1, (SI)(DX*1), X6, X6
	NEXT_OFFSET
	VMOVQ       (SI)(DX*1), X5
	NEXT_OFFSET
	VPINSRQ     $1, (SI)(DX*1), X5, X5
	VINSERTI128 $1, X5, Y6, Y6
	VPAND       Y12, Y0, Y3
	VPSRLVQ     Y3, Y6, Y6
	VPAND       Y10, Y6, Y6

	// The low values are the first DX lanes.
	VPCMPGTQ  Y6, Y11, Y7
	VPAND     Y4, Y7, Y7
	VMOVMSKPD Y7, DX
	POPCNTL   DX, DX
	VMOVDQU   Y6, group_values(R13)
	VMOVQ     X1, group_delta(R13)
	MOVL      DX, group_low(R13)
	MOVL      BX, group_size(R13)
	ADDQ      $group__size, R13

	VPADDQ Y8, Y0, Y0
	SUBQ   BX, CX
	JNZ    nextFour
	JMP    nextRange

loaded:
	MOVQ groups+8(FP), SI
	MOVQ (split_lows+Lows_Values)(DI), R8
	MOVQ (split_lows+Lows_Deltas)(DI), R9
	MOVQ split_highs(DI), R10
	XORL R11, R11                         // low values so far
	LEAQ dropLanes<>(SB), AX

nextGroup:
	CMPQ         SI, R13
	JEQ          done
	MOVL         group_low(SI), DX
	MOVL         group_size(SI), BX
	VMOVDQU      group_values(SI), Y6
	VPBROADCASTQ group_delta(SI), Y1
	VMOVDQU      (AX)(DX*8), Y7
	VMOVDQU      Y6, (R8)(R11*8)
	VMOVDQU      Y1, (R9)(R11*8)
	VPADDQ       Y1, Y6, Y6
	VPSUBQ       Y11, Y6, Y6
	VPERMD       Y6, Y7, Y6
	VMOVDQU      Y6, (R10)
	ADDQ         DX, R11
	SUBQ         DX, BX
	LEAQ         (R10)(BX*8), R10
	ADDQ         $group__size, SI
	JMP          nextGroup

done:
	VZEROUPPER
	MOVQ R11, low+16(FP)
	RET
