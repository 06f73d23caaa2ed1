"""What the editor can do, as one value made at initialize."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from lsprotocol import types

# Those of the protocol's first version, which every editor knows.
_FIRST_SYMBOL_KINDS = frozenset(range(types.SymbolKind.File, types.SymbolKind.Array + 1))


@dataclass(frozen=True)
class Client:
    """The defaults for completion are those of an editor that follows the protocol.

    `repairs` says that it applies an item's additional edits, and `repairs_ahead` that they may lie
    later in the cursor's line. `word` matches what it replaces with an item, whatever range the
    item gives. `matches_text` says that it hides an item whose text does not begin with that word,
    and `corrects` names the kind of edit that it still applies once the text is in.

    `command_replaces_edit` says that it ignores the edit of a code action that has a command too.
    `action_kinds` is None if it takes only commands for code actions, and empty if it names no kinds.
    """

    encoding: str = "utf-16"
    markdown_hover: bool = False
    markdown_documentation: bool = False
    snippets: bool = False
    resolves_previews: bool = False
    repairs: bool = True
    repairs_ahead: bool = True
    word: str = ""
    matches_text: bool = False
    corrects: Literal["", "textEdit", "additionalTextEdits"] = ""
    shows_labels: bool = True
    related_information: bool = False
    diagnostic_tags: bool = False
    nested_symbols: bool = False
    symbol_kinds: frozenset[int] = _FIRST_SYMBOL_KINDS
    workspace_symbol_kinds: frozenset[int] = _FIRST_SYMBOL_KINDS
    action_kinds: tuple[str, ...] | None = None
    preferred_actions: bool = False
    applies_edits: bool = False
    versioned_edits: bool = False
    creates_files: bool = False
    goes_to_fixes: bool = False
    command_replaces_edit: bool = False
    progress: bool = False
    configuration: bool = False
    refreshes_hints: bool = False
    refreshes_lenses: bool = False


def plain_name(value: object) -> str:
    """The protocol's library gives a known name as a member of an enum, and any other as a string."""
    return str(getattr(value, "value", value))


def client_of(params: types.InitializeParams) -> Client:
    def can(path: str) -> Any:
        value: Any = params.capabilities
        for name in path.split("."):
            value = getattr(value, name, None)
        return value

    def prefers_markdown(path: str) -> bool:
        return list(can(path) or [])[:1] == [types.MarkupKind.Markdown]

    def symbol_kinds(path: str) -> frozenset[int]:
        return frozenset(can(f"{path}.symbol_kind.value_set") or _FIRST_SYMBOL_KINDS)

    action_kinds = can("text_document.code_action.code_action_literal_support.code_action_kind.value_set")
    offered = [plain_name(each) for each in can("general.position_encodings") or ()]
    encodings = [each for each in offered if each in ("utf-8", "utf-16", "utf-32")]
    options = params.initialization_options if isinstance(params.initialization_options, dict) else {}
    client = Client(
        encoding=encodings[0] if encodings else "utf-16",
        markdown_hover=prefers_markdown("text_document.hover.content_format"),
        markdown_documentation=prefers_markdown(
            "text_document.completion.completion_item.documentation_format"
        ),
        resolves_previews="documentation"
        in (can("text_document.completion.completion_item.resolve_support.properties") or ()),
        snippets=bool(can("text_document.completion.completion_item.snippet_support")),
        related_information=bool(can("text_document.publish_diagnostics.related_information")),
        diagnostic_tags=bool(can("text_document.publish_diagnostics.tag_support")),
        nested_symbols=bool(can("text_document.document_symbol.hierarchical_document_symbol_support")),
        symbol_kinds=symbol_kinds("text_document.document_symbol"),
        workspace_symbol_kinds=symbol_kinds("workspace.symbol"),
        action_kinds=None if action_kinds is None else tuple(map(plain_name, action_kinds)),
        preferred_actions=bool(can("text_document.code_action.is_preferred_support")),
        applies_edits=bool(can("workspace.apply_edit")),
        versioned_edits=bool(can("workspace.workspace_edit.document_changes")),
        creates_files=types.ResourceOperationKind.Create
        in (can("workspace.workspace_edit.resource_operations") or ()),
        # Only if asked for: clients built on lsprotocol drop the edit of an action that has a command too.
        goes_to_fixes=bool(can("window.show_document.support") and options.get("goTo")),
        progress=bool(can("window.work_done_progress")),
        configuration=bool(can("workspace.configuration")),
        refreshes_hints=bool(can("workspace.inlay_hint.refresh_support")),
        refreshes_lenses=bool(can("workspace.code_lens.refresh_support")),
    )
    name = params.client_info.name if params.client_info else ""
    context = can("text_document.completion.context_support")
    experimental = can("experimental")
    if name == "Neovim":
        # Version 0.11 brought both UTF-8 and a completion that heeds filterText and additional edits.
        # Before it, the plug-in in editors/vim supplies one, and says so.
        heeds = "utf-8" in offered or (isinstance(experimental, dict) and "referLsCompletion" in experimental)
        return replace(
            client,
            resolves_previews=False,
            repairs=heeds,
            repairs_ahead=False,
            word=r"\w*",
            matches_text=not heeds,
        )
    searching = replace(client, repairs_ahead=False, matches_text=True, shows_labels=False)
    if options.get("client") == "ale":
        # ALE gives no name and counts columns in bytes, whatever is announced. Our plug-in speaks for it.
        return replace(
            searching,
            encoding="utf-8",
            word=r"(?:[A-Za-z$_][A-Za-z$_0-9]*)?",
            corrects="additionalTextEdits",
            command_replaces_edit=True,
            applies_edits=True,
        )
    # An older eglot gives no name either, so it is known by what it declares.
    related = can("text_document.publish_diagnostics.related_information")
    is_old_eglot = not name and context is True and related is False and experimental == {}
    if name == "Eglot" or is_old_eglot:
        return replace(searching, word=r"[\w$%&'*+/<=>|-]*", corrects="textEdit")
    return client
