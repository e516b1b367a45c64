; The frame around a generated program: it runs once at power-on, says how it
; ended, and runs afresh whenever Start is pressed.
;
; The program is entered at Program, with the console empty and cartridge RAM,
; if it has any, open on bank 0. The workspace (limits.inc) and that RAM are its
; own, and hold noise. It may move the stack. It ends by EndPass or RunError.

INCLUDE "include/system.inc"
INCLUDE "include/limits.inc"

DEF MESSAGE_ROWS EQU 8 ; At most.

	workspace
wErrorText: ds MESSAGE_ROWS * SCREEN_COLUMNS + 1

SECTION "Run start", ROM0[$100]
; The entry point, so that the cost of a run includes booting.
HookRunStart::

SECTION "Host request", HRAM
; An emulator may set this at HookPassEnd. On a console nothing does.
hHostRepeat:: db

SECTION "Main", ROM0
Main::
	ld a, PROGRAM_INPUT
	ldh [hInputMode], a
	ld a, PROGRAM_CONSOLE
	call ConsoleOpen
	call LcdOn
.run
	ld hl, StartProgram
	call CallUntilStart
	ld a, PROGRAM_CONSOLE
	call ConsoleOpen
	jr .run

StartProgram:
	ld a, PROGRAM_RAM_BANKS
	and a
	jr z, .noRam
	xor a
	ld [rSRAM_BANK], a
	open_sram
.noRam
	ld a, BANK(Program)
	ld [rROM_BANK], a
	jp Program
	assert_unbanked "StartProgram"

SECTION "EndPass", ROM0
; Ends the run, unless an emulator asks for another pass: only then it returns.
; @clobbers af
EndPass::
	xor a
	ldh [hHostRepeat], a
HookPassEnd::
	nop
	ldh a, [hHostRepeat]
	and a
	ret nz
	ld de, .finished
	ld hl, .nothing
	jr ShowEnding
.finished
	db "FINISHED"
.nothing
	db 0

; RunError with the place in the source before the message. The stack must not
; be in wErrorText.
; @param de: The place, such as "3:14: ", ended by 0
; @param hl: The message
RunErrorAt::
	ld bc, wErrorText
.copyPlace
	ld a, [de]
	and a
	jr z, .copyMessage
	ld [bc], a
	inc bc
	inc de
	jr .copyPlace
.copyMessage
	ld a, [hli]
	ld [bc], a
	inc bc
	and a
	jr nz, .copyMessage
	ld hl, wErrorText
	fallthrough RunError

; Ends the run with a message. Jump here, from any depth of calls.
; @param hl: ASCII ended by 0, with no word longer than a row
RunError::
HookRunError::
	ld de, .error
	jr ShowEnding
.error
	db "ERROR", 0

; Shows how the run ended in a panel under its output, and waits for Start.
; @param de: Heading
; @param hl: Message
ShowEnding:
	push hl
	push de
	ld hl, vPanelMap
	ld e, TILE_RULE
	call FillRow
	ld b, 1
	ld l, LOW(vPanelMap)
	pop de
	call DrawText
	ld l, LOW(vPanelMap + SCREEN_COLUMNS - (.hintEnd - .hint))
	ld de, .hint
	call DrawText
	pop de
.nextRow
	ld a, [de]
	and a
	jr z, .show
	call NextPanelRow
	call DrawWords
	ld a, b
	cp 1 + MESSAGE_ROWS
	jr c, .nextRow
.show
	ld a, b
	call ConsoleSetLastPanel
	lock_sram
.sleep
	call WaitFrame ; Start leaves this by way of CallUntilStart.
	jr .sleep
.hint
	db "START:AGAIN"
.hintEnd
	db 0

; Adds a blank row to the panel.
; @param  b:  Rows so far
; @param  hl: Somewhere in the last of them
; @return b:  One more
; @return hl: Start of the new row
; @clobbers af
NextPanelRow:
	ld a, l
	or MAP_COLUMNS - 1
	ld l, a
	inc hl
	inc b
	push de
	push hl
	call BlankRow
	pop hl
	pop de
	ret

; Draws as many whole words as fit in a row.
; @param  de: Text, not empty
; @param  hl: Start of the row
; @return de: The rest of the text
; @return hl: In the same row
; @clobbers af, c
DrawWords:
	push de
	push hl
	ld c, SCREEN_COLUMNS ; Characters to draw, if there is no space to break at.
	ld l, 0
.measure
	ld a, [de]
	inc de
	and a
	jr z, .break
	cp ' '
	jr nz, .measured
.break
	inc l
	dec l
	jr z, .measured
	ld c, l
	and a
	jr z, .draw
.measured
	inc l
	ld a, l
	cp SCREEN_COLUMNS + 1
	jr c, .measure
.draw
	pop hl
	pop de
.nextCharacter
	wait_vram
	ld a, [de]
	ld [hli], a
	inc de
	dec c
	jr nz, .nextCharacter
	ld a, [de]
	cp ' '
	ret nz
	inc de
	ret
