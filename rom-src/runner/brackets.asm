; The check that every program passes before it runs.

INCLUDE "runner/run.inc"

EXPORT PROGRAM_SLOTS, TAPE_CELLS, MAX_NESTING

SECTION "Program to run", HRAM
; The slots are in SRAM or ROM. Two zeros must follow the last, which is not 0.
hProgramStart:: dw
hProgramEnd:: dw
hRunMode:: db

SECTION "Settings to run with", WRAM0
wRunSettings:: db ; For the console.

SECTION "CheckBrackets", ROM0
; Checks that the brackets pair up, within MAX_NESTING. Needs SRAM open.
; @param  hProgramStart, hProgramEnd: The program
; @return f:  Carry set if it is refused
; @return de: If refused, the slot at fault
; @return hl: If refused, a message of at most 18 characters, ended by 0
; @clobbers a, bc, de, hl
CheckBrackets::
	call PassSoundBrackets
	ld d, 0 ; de = depth.
.scan
	call NextBracket
	jr c, .ended
	jr nz, .close
	inc de
	assert MAX_NESTING == 256
	ld a, d
	and e
	jr z, .scan
	dec hl
	ld de, TooDeepMessage
	jr .refuse
.close
	ld a, d
	or e
	dec de
	jr nz, .scan
	dec hl
	ld de, UnmatchedCloseMessage
	jr .refuse

.ended
	ld a, d
	or e
	ret z
	; The last `[` with no partner is the likeliest to be unfinished.
	ldh_pair hl, hProgramEnd
	ld de, 0
.back
	dec hl
	ld a, [hl]
	cp ']'
	jr nz, .notClose
	inc de
.notClose
	cp '['
	jr nz, .back
	ld a, d
	or e
	dec de
	jr nz, .back
	ld de, UnmatchedOpenMessage
.refuse
	push hl
	ld h, d
	ld l, e
	pop de
HookRunError::
	scf
	ret

; Does most of CheckBrackets' work, at 5 M-cycles a slot. It stops ahead of anything
; that may be a fault, and ahead of the program's end, which it cannot see.
; @return hl: The slot that it got to
; @return e:  The depth there
; @clobbers af, bc, d
PassSoundBrackets:
	ldh_pair hl, hProgramEnd
	ld de, -SLOTS_A_ROUND
	add hl, de
	ld d, h
	ldh_pair hl, hProgramStart
	ld bc, 1 << 8 | '[' ; b = depth + 1.
.next
	ld a, h
	cp d
	jr nc, .stop
	read_to_bracket .bracket
	jr .next
.bracket
	jr z, .open
	dec b
	jr nz, .next
	inc b
	jr .stepBack
.open
	inc b
	jr nz, .next
	dec b
.stepBack
	dec hl
.stop
	ld e, b
	dec e
	ret

UnmatchedOpenMessage: db "UNMATCHED [", 0
UnmatchedCloseMessage: db "UNMATCHED ]", 0
TooDeepMessage: db "NESTED OVER {d:MAX_NESTING}", 0

SECTION "NextBracket", ROM0
; Finds the next bracket. Needs SRAM open.
; @param  hl: Where to start
; @return hl: Just past the bracket
; @return f:  Carry set if the program ended first; else Z for `[`, NZ for `]`
; @clobbers a, c
NextBracket::
	ld c, '[' - 1
.next
	; Brackets are the highest operators, and 0 wraps round to join them.
	REPT 8
		ld a, [hli]
		dec a
		cp c
		jr nc, .found
	ENDR
	jr .next
.found
	ret z
	inc a
	ret nz
	ldh a, [hProgramEnd]
	sub l
	ldh a, [hProgramEnd + 1]
	sbc h
	jr nc, .next
	ret
