; What the compiler's stages share.
;
; The program is read as segments, each a stretch of `+-<>` ended by a stop.
;   reader.asm      slots -> one segment
;   arithmetic.asm  a segment -> additions
;   multiply.asm    clear and multiply loops
;   scan.asm        loops that look for a zero
;   ladder.asm      nests of loops that each count one off
;   open.asm        `[`, which may turn out to be one of those
;   close.asm       `]`
;   hoist.asm       loads that a loop need not repeat
;   jumps.asm       jumps, for all of them
;   pointer.asm     moves, and the checks that keep them on the tape
;   compile.asm     the driver
; In every stage hl is where the next byte of code goes.
;
; Generated code keeps these registers:
;   hl  near the current cell; moves are put off until a cell is touched
;   b   $FF, and c the last long step down, so that `add hl, bc` repeats it
;   d   0, and e the last long step up
;   a   scratch
; `>` steps down in memory and `<` up.

INCLUDE "runner/run.inc"

; Offsets count from the cell on which a segment starts, which has this number.
; hNetMove is the offset at which the segment ends, hPointerAt the one of HL.
DEF ORIGIN EQU 128
DEF MAX_REACH EQU 127

; hStop is one of `[].,` or one of these.
DEF STOP_END  EQU 0 ; The program is over.
DEF STOP_FULL EQU 1 ; The segment could take no more.

; hKnown: what the current cell must hold.
DEF KNOWN_NOTHING EQU 0
DEF KNOWN_ZERO    EQU 1
DEF KNOWN_NONZERO EQU 2

; hCpuState: what the code so far leaves behind.
DEF B_A_IS_ZERO  EQU 0
DEF B_A_IS_CELL  EQU 1 ; A equals [hl].
DEF B_Z_IS_CELL  EQU 2 ; The zero flag describes [hl].
DEF B_JUST_STORED EQU 3 ; It ends in `ld [hl], a`, which can take a step for free.
DEF B_JUST_STEPPED EQU 4 ; It ends in `inc [hl]` or `dec [hl]`.
DEF A_IS_ZERO  EQU 1 << B_A_IS_ZERO
DEF A_IS_CELL  EQU 1 << B_A_IS_CELL
DEF Z_IS_CELL  EQU 1 << B_Z_IS_CELL
DEF JUST_STORED EQU 1 << B_JUST_STORED
DEF JUST_STEPPED EQU 1 << B_JUST_STEPPED

; hStepDown, hStepUp: the distance that BC or DE moves by, or 0 if unknown.
; Unknown too, but not yet changed by the innermost open loop. No step of 1 is loaded.
DEF STEP_UNTOUCHED EQU 1
; hFirstLoadDown, hFirstLoadUp: the load that last ended that state, if it is one
; that no jump passes over. Else the high byte is 0.

; hRoomDown, hRoomUp: how far the current cell may still move unchecked. A check
; gives this much, which leaves a whole segment's reach inside the margin.
DEF CHECKED_ROOM EQU TAPE_MARGIN - MAX_REACH

; Sides of the safe zone that a check looks at.
DEF SIDE_DOWN EQU 1
DEF SIDE_UP   EQU 2

; hLoopFlags, about the innermost open loop.
DEF B_DRIFTS    EQU 0 ; Its body moves by an amount that is not tracked.
DEF B_ONE_LOOP  EQU 1 ; None is open, and the job ends with the next to close.
DEF B_IN_LADDER EQU 2 ; It is a ladder, and has one more pair on the stack.

; hEntryCode's high byte from the `[` before hEntrySlot to the start of its body.
DEF ENTRY_IS_NEXT EQU $FF

DEF OP_NOP       EQU $00
DEF OP_ADD_HL_BC EQU $09
DEF OP_LD_C_N    EQU $0E
DEF OP_LD_DE_NN  EQU $11
DEF OP_JR        EQU $18
DEF OP_ADD_HL_DE EQU $19
DEF OP_LD_E_N    EQU $1E
DEF OP_JR_NZ     EQU $20
DEF OP_LD_HLI_A  EQU $22
DEF OP_INC_HL    EQU $23
DEF OP_JR_Z      EQU $28
DEF OP_LD_A_HLI  EQU $2A
DEF OP_DEC_HL    EQU $2B
DEF OP_CPL       EQU $2F
DEF OP_JR_NC     EQU $30
DEF OP_LD_HLD_A  EQU $32
DEF OP_INC_CELL  EQU $34
DEF OP_DEC_CELL  EQU $35
DEF OP_LD_CELL_N EQU $36
DEF OP_JR_C      EQU $38
DEF OP_LD_A_HLD  EQU $3A
DEF OP_INC_A     EQU $3C
DEF OP_DEC_A     EQU $3D
DEF OP_LD_A_N    EQU $3E
DEF OP_LD_C_E    EQU $4B
DEF OP_LD_C_A    EQU $4F
DEF OP_LD_E_C    EQU $59
DEF OP_LD_E_A    EQU $5F
DEF OP_LD_CELL_D EQU $72
DEF OP_LD_CELL_A EQU $77
DEF OP_LD_A_R    EQU $78 ; Plus a register's number, as are the next two.
DEF OP_ADD_R     EQU $80
DEF OP_SUB_R     EQU $90
DEF OP_LD_A_D    EQU $7A
DEF OP_LD_A_H    EQU $7C
DEF OP_LD_A_CELL EQU $7E
DEF OP_ADD_CELL  EQU $86
DEF OP_ADD_A     EQU $87
DEF OP_AND_A     EQU $A7
DEF OP_XOR_A     EQU $AF
DEF OP_OR_CELL   EQU $B6
DEF OP_CP_CELL   EQU $BE
DEF OP_JP_NZ     EQU $C2
DEF OP_JP        EQU $C3
DEF OP_ADD_N     EQU $C6
DEF OP_RST       EQU $C7 ; Plus the vector.
DEF OP_RET       EQU $C9
DEF OP_JP_Z      EQU $CA
DEF OP_CALL      EQU $CD
DEF OP_SUB_N     EQU $D6
DEF OP_CP_N      EQU $FE

DEF REGISTER_C EQU 1
DEF REGISTER_E EQU 3

; Appends each argument, a constant or a register, to the code.
; @clobbers a
MACRO emit
	REPT _NARG
		IF STRCMP("\1", "a")
			ld a, \1
		ENDC
		ld [hli], a
		SHIFT
	ENDR
ENDM
