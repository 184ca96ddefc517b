KITC ?= kitc
PANEL := ../display/panel.kmc

build/host: ../host.c build/panel.h build/panel_upload.h
	$(CC) $(CFLAGS) -Ibuild -o $@ $<

# The depfile adds every include, font and picture that the project reads.
build/panel.EEP: $(PANEL)
	$(KITC) build $(PANEL) --quiet -o $@ --depfile build/panel.d

build/panel.h: build/panel.EEP
	$(KITC) export $(PANEL) -o $@

build/panel_upload.h: build/panel.EEP
	$(KITC) export $< --upload-file -o $@

.PHONY: flash clean
flash: build/panel.EEP
	$(KITC) flash $< $(if $(PORT),--port $(PORT))

clean:
	$(RM) -r build

-include build/panel.d
