# The VS Code extension. These targets need Node 20 and npm.
VSCODE := editors/vscode
VSCODE_MODULES := $(VSCODE)/node_modules/.ready
VSCODE_LIBRARIES := $(VSCODE)/build/ready

.PHONY: vsix lint-vscode screenshots

vsix: $(VSCODE_MODULES) $(VSCODE_LIBRARIES)
	node $(VSCODE)/package.mjs dist/refer-ls.vsix

lint-vscode: $(VSCODE_MODULES)
	cd $(VSCODE) && npm run --silent lint

# Needs what .ci/install-editors installs.
screenshots: $(READY) $(VSCODE_MODULES) $(VSCODE_LIBRARIES)
	SCREENSHOTS="$(CURDIR)/docs/images" $(BIN)/pytest -q tests/editors/test_vscode.py tests/editors/test_preview.py \
		-k "writing or beside"

$(VSCODE_MODULES): $(VSCODE)/package.json
	cd $(VSCODE) && npm install --ignore-scripts --no-package-lock --no-audit --no-fund --loglevel=error
	touch $@

$(VSCODE_LIBRARIES): pyproject.toml | $(READY)
	rm -rf $(@D)
	mkdir -p $(@D)
	$(BIN)/python -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["dependencies"], sep="\n")' \
		<pyproject.toml >$(@D)/requirements.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile \
		--target $(@D)/lib --requirement $(@D)/requirements.txt
	touch $@
