; The menu, and the names of the settings.

INCLUDE "include/ui.inc"

; The console's items are a group of their own, under a rule.
DEF MAIN_ITEMS EQU 9
DEF ITEM_COUNT EQU MAIN_ITEMS + 2
DEF HELP_ROW   EQU 14

SECTION "Menu state", WRAM0
wMenuItem: db

SECTION "Menu", ROM0
MenuPage:
	row "╭ᗢMENU─────────────╮"
	row "▏ RUN              ▕"
	row "▏ INPUT            ▕"
	row "▏ TYPING           ▕"
	row "▏ DEBUG            ▕"
	row "▏ SAMPLES          ▕"
	row "▏ GO TO START      ▕"
	row "▏ GO TO END        ▕"
	row "▏ KEYS             ▕"
	row "▏ ASCII TABLE      ▕"
	row "▏──────────────────▕"
	row "▏ COLUMNS          ▕"
	row "▏ PAGING           ▕"
	row "╰──────────────────╯"
	REPT 3
		row "                    "
	ENDR
	row " Ⓐ CHOOSE    Ⓑ BACK "

; An item: its routine, its bits of the settings, and its help for each of their
; values. The routine returns with carry set to close the menu, having opened the
; editor; it is called with c = the key.
MACRO item
	dw \1
	db \2
	SHIFT 2
	dw \#
	ds 2 * (3 - _NARG), 0
ENDM
DEF ITEM_SIZE EQU 9

Items:
	item ToggleSetting, SETTING_ONCE, .repeat, .once
	item ToggleSetting, SETTING_TEXT, .pad, .text
	item ToggleSetting, SETTING_OVERWRITE, .insert, .overwrite
	item Debug, 0, .debug
	item ChooseSample, 0, .samples
	item GoToStart, 0, .start
	item GoToEnd, 0, .end
	item ShowKeys, 0, .keys
	item ShowAsciiTable, 0, .ascii
	item ChangeColumns, SETTING_COLUMNS, .columns20, .columns40, .columns80
	item ToggleSetting, SETTING_PAGING, .pagingOff, .pagingOn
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
.columns20 db "Large letters, and\nthe quickest\noutput.", 0
.columns40 db "Small letters, for\nlong lines of\ntext.", 0
.columns80 db "A mark for each\ncharacter, for\npictures.", 0
.pagingOff db "Output scrolls on\nwithout waiting.", 0
.pagingOn  db "Output waits for Ⓐ\nafter each\nscreenful.", 0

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
	ld bc, ITEM_COUNT << 8 | MAIN_ITEMS
	ld d, 1
	call ChooseFromList
	ld c, a
	call IsBackKey
	jp z, OpenEditor
	call ChosenItem
	ld a, c
	cp PAD_A
	jr z, .choose
	and PAD_LEFT | PAD_RIGHT
	jr z, .loop
	ld a, b
	and a
	jr z, .loop
.choose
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
	FOR SETTING, B_SETTING_OVERWRITE + 1
		screen_at hl, 1 + SETTING, 9
		ld c, SETTING
		ld a, [wSettings]
		call PutSettingName
	ENDR
	screen_at hl, MAIN_ITEMS + 2, 10
	ld a, [wSettings]
	call PutColumns
	screen_at hl, MAIN_ITEMS + 3, 10
	ld de, .off
	ld a, [wSettings]
	and SETTING_PAGING
	jr z, .havePaging
	ld de, .on
.havePaging
	call PutText

	call ChosenItem
	inc hl
	ld a, [wSettings]
	and b
	ld b, 1
	jr z, .nextHelp
	inc b
	cp SETTING_80_COLUMNS
	jr nz, .nextHelp
	inc b
.nextHelp
	inc hl
	inc hl
	dec b
	jr nz, .nextHelp
	ld a, [hli]
	ld d, [hl]
	ld e, a
	screen_at hl, HELP_ROW, 1
	jp PutText
.off db "OFF", 0
.on  db "ON", 0

; @return hl: The chosen entry of Items
; @return b:  Its bits of the settings
; @clobbers af, de
ChosenItem:
	ld a, [wMenuItem]
	assert ITEM_SIZE == 9
	ld e, a
	add a
	add a
	add a
	add e
	ld e, a
	ld d, 0
	ld hl, Items + 2
	add hl, de
	ld a, [hld]
	ld b, a
	dec hl
	ret

; Goes round 20, 40 and 80, backwards for Left.
; @param c: The key
ChangeColumns:
	assert SETTING_80_COLUMNS == 2 * SETTING_40_COLUMNS
	ld e, SETTING_40_COLUMNS
	bit B_PAD_LEFT, c
	jr z, .haveStep
	ld e, -SETTING_40_COLUMNS
.haveStep
	ld a, [wSettings]
.step
	add e
	and b
	cp b
	jr z, .step
	ld c, a
	call MixSettings
	jr SaveSettings

; @param b: The setting's bit
ToggleSetting:
	ld a, [wSettings]
	xor b
SaveSettings:
	ld [wSettings], a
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

SECTION "PutColumns", ROM0
; Writes the value of the Columns setting.
; @param  a:  Settings
; @param  hl: Place in wScreen
; @return hl: Just past it
; @clobbers af, bc, de
PutColumns::
	ld de, SCREEN_COLUMNS
	and SETTING_COLUMNS
	jp z, PutNumber
	ld e, 2 * SCREEN_COLUMNS
	and SETTING_80_COLUMNS
	jp z, PutNumber
	ld e, 4 * SCREEN_COLUMNS
	jp PutNumber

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
