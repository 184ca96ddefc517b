KITC ?= kitc
PANEL := ../display/panel.kmc

build/host: ../host.c ../serial.c build/driver/panel_driver.h build/panel_upload.h
	$(CC) $(CFLAGS) -Ibuild -Ibuild/driver -o $@ ../host.c ../serial.c build/driver/*.c

# The depfile adds every include, font and picture that the project reads.
build/panel.EEP: $(PANEL)
	$(KITC) build $(PANEL) --quiet -o $@ --depfile build/panel.d

build/driver/panel_driver.h: build/panel.EEP
	$(KITC) export $(PANEL) --driver c -o build/driver

build/panel_upload.h: build/panel.EEP
	$(KITC) export $< --upload-file -o $@

.PHONY: flash sketch clean
flash: build/panel.EEP
	$(KITC) flash $< $(if $(PORT),--port $(PORT))

# The Arduino IDE compiles all files that lie beside a sketch.
sketch:
	$(KITC) export $(PANEL) --driver c -o ../arduino/panel

clean:
	$(RM) -r build

-include build/panel.d
