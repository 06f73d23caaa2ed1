"""What the editor can do, as one value made at initialize."""

from dataclasses import dataclass
from typing import Any

from lsprotocol import types


@dataclass(frozen=True)
class Client:
    """`repairs` says that it applies a completion's additional edits."""

    encoding: str = "utf-16"
    markdown_hover: bool = False
    markdown_documentation: bool = False
    snippets: bool = False
    repairs: bool = True
    related_information: bool = False
    diagnostic_tags: bool = False
    nested_symbols: bool = False
    creates_files: bool = False
    progress: bool = False
    configuration: bool = False
    refreshes_hints: bool = False
    refreshes_lenses: bool = False


def client_of(params: types.InitializeParams) -> Client:
    def can(path: str) -> Any:
        value: Any = params.capabilities
        for name in path.split("."):
            value = getattr(value, name, None)
        return value

    def prefers_markdown(path: str) -> bool:
        return list(can(path) or [])[:1] == [types.MarkupKind.Markdown]

    offered = [
        each for each in can("general.position_encodings") or () if each in ("utf-8", "utf-16", "utf-32")
    ]
    name = params.client_info.name if params.client_info else ""
    # Neovim's own completion applied no additional edits before 0.11, which also brought UTF-8.
    is_old_neovim = name == "Neovim" and "utf-8" not in offered
    return Client(
        encoding=str(getattr(offered[0], "value", offered[0])) if offered else "utf-16",
        markdown_hover=prefers_markdown("text_document.hover.content_format"),
        markdown_documentation=prefers_markdown(
            "text_document.completion.completion_item.documentation_format"
        ),
        snippets=bool(can("text_document.completion.completion_item.snippet_support")),
        repairs=not is_old_neovim,
        related_information=bool(can("text_document.publish_diagnostics.related_information")),
        diagnostic_tags=bool(can("text_document.publish_diagnostics.tag_support")),
        nested_symbols=bool(can("text_document.document_symbol.hierarchical_document_symbol_support")),
        creates_files=types.ResourceOperationKind.Create
        in (can("workspace.workspace_edit.resource_operations") or ()),
        progress=bool(can("window.work_done_progress")),
        configuration=bool(can("workspace.configuration")),
        refreshes_hints=bool(can("workspace.inlay_hint.refresh_support")),
        refreshes_lenses=bool(can("workspace.code_lens.refresh_support")),
    )
