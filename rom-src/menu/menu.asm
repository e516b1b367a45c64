; The menu, and the names of the settings.

INCLUDE "include/ui.inc"

DEF ITEM_COUNT    EQU 9
DEF SETTING_COUNT EQU 3
DEF HELP_ROW      EQU 13

SECTION "Menu state", WRAM0
wMenuItem: db

SECTION "Menu", ROM0
MenuPage:
	row "╭ᗢMENU─────────────╮"
	row "▏                  ▕"
	row "▏ RUN              ▕"
	row "▏ INPUT            ▕"
	row "▏ TYPING           ▕"
	row "▏ DEBUG            ▕"
	row "▏ SAMPLES          ▕"
	row "▏ GO TO START      ▕"
	row "▏ GO TO END        ▕"
	row "▏ KEYS             ▕"
	row "▏ ASCII TABLE      ▕"
	row "▏                  ▕"
	row "╰──────────────────╯"
	REPT 4
		row "                    "
	ENDR
	row " Ⓐ CHOOSE    Ⓑ BACK "

; An item: its routine, its help, and its help when its setting is on. The
; routine returns with carry set to close the menu, having opened the editor.
MACRO item
	dw \1, \2, \<_NARG>
ENDM
DEF ITEM_SIZE EQU 6

; The settings come first, in the order of their bits.
Items:
	item ToggleSetting, .repeat, .once
	item ToggleSetting, .pad, .text
	item ToggleSetting, .insert, .overwrite
	item Debug, .debug
	item ChooseSample, .samples
	item GoToStart, .start
	item GoToEnd, .end
	item ShowKeys, .keys
	item ShowAsciiTable, .ascii
	assert @ - Items == ITEM_COUNT * ITEM_SIZE
.repeat    db "At its end the\nprogram starts\nagain, tape kept.", 0
.once      db "One pass. The\noutput stays until\nyou press Start.", 0
.pad       db "A comma reads the\nbuttons held, and\ndoes not wait.", 0
.text      db "A comma waits for\na key on the\nscreen's keyboard.", 0
.insert    db "Typing moves the\nrest on. Ⓑ closes\nthe gap.", 0
.overwrite db "Typing replaces a\nslot. Ⓑ blanks it.", 0
.debug     db "Step through the\nprogram and watch\nthe tape.", 0
.samples   db "Programs to run,\nor to copy into\nthe editor.", 0
.start     db "Put the cursor on\nthe first slot.", 0
.end       db "Put the cursor\nafter the last\noperator.", 0
.keys      db "What each button\ndoes.", 0
.ascii     db "The number of each\ncharacter.", 0

; @clobbers af
InitMenu::
	xor a
	ld [wSampleItem], a
	ret

; Runs the menu until it is closed, and then opens the editor.
; @clobbers af, bc, de, hl
Menu::
	xor a
	ld [wMenuItem], a
.loop
	call DrawMenu
	ld hl, wMenuItem
	ld b, ITEM_COUNT
	call ChooseFromList
	call IsBackKey
	jp z, OpenEditor
	cp PAD_A
	jr z, .choose
	and PAD_LEFT | PAD_RIGHT
	jr z, .loop
	ld a, [wMenuItem]
	cp SETTING_COUNT
	jr nc, .loop
.choose
	call ChosenItem
	ld a, [hli]
	ld h, [hl]
	ld l, a
	call CallHl
	jr nc, .loop
	ret

; @clobbers af, bc, de, hl
DrawMenu:
	ld de, MenuPage
	call DrawPage
	FOR SETTING, SETTING_COUNT
		screen_at hl, 2 + SETTING, 9
		ld c, SETTING
		ld a, [wSettings]
		call PutSettingName
	ENDR
	call ChosenSetting
	ld b, a
	call ChosenItem
	inc hl
	inc hl
	ld a, [wSettings]
	and b
	jr z, .haveHelp
	inc hl
	inc hl
.haveHelp
	ld a, [hli]
	ld d, [hl]
	ld e, a
	screen_at hl, HELP_ROW, 1
	jp PutText

; @return hl: The chosen entry of Items
; @clobbers af, de
ChosenItem:
	ld a, [wMenuItem]
	assert ITEM_SIZE == 6
	ld e, a
	add a
	add e
	add a
	ld e, a
	ld d, 0
	ld hl, Items
	add hl, de
	ret

; @return a: The chosen item's bit of the settings, if it has one
; @clobbers f, b
ChosenSetting:
	ld a, [wMenuItem]
	ld b, a
	inc b
	xor a
	scf
.next
	rla
	dec b
	jr nz, .next
	ret

ToggleSetting:
	call ChosenSetting
	ld hl, wSettings
	xor [hl]
	ld [hl], a
	call CommitEdit
	and a
	ret

GoToStart:
	ld hl, sSlots
	jr GoToSlot

GoToEnd:
	ld_pair hl, wProgramEnd
GoToSlot:
	call SetCursor
	call OpenEditor
	scf
	ret

SECTION "PutSettingName", ROM0
; @param  a:  Settings
; @param  c:  The bit of the one to name
; @param  hl: Place in wScreen
; @return hl: Just past the name
; @clobbers af, bc, de
PutSettingName::
	ld b, -2
	inc c
.nextBit
	inc b
	inc b
	rra
	dec c
	jr nz, .nextBit
	ld a, b
	adc 1
	ld b, a
	ld de, .names
.skipName
	dec b
	jp z, PutText
.skipLetter
	ld a, [de]
	inc de
	and a
	jr nz, .skipLetter
	jr .skipName
	assert B_SETTING_ONCE == 0 && B_SETTING_TEXT == 1 && B_SETTING_OVERWRITE == 2
.names
	db "REPEAT", 0, "ONCE", 0
	db "PAD", 0, "TEXT", 0
	db "INSERT", 0, "OVERWRITE", 0
