"""The types and variables of CSL 1.0.2, which are the names that an item's parts go by."""

TYPES = (
    "article", "article-journal", "article-magazine", "article-newspaper", "bill", "book", "broadcast",
    "chapter", "classic", "collection", "dataset", "document", "entry", "entry-dictionary",
    "entry-encyclopedia", "event", "figure", "graphic", "hearing", "interview", "legal_case", "legislation",
    "manuscript", "map", "motion_picture", "musical_score", "pamphlet", "paper-conference", "patent",
    "performance", "periodical", "personal_communication", "post", "post-weblog", "regulation", "report",
    "review", "review-book", "software", "song", "speech", "standard", "thesis", "treaty", "webpage",
)  # fmt: skip
# The types whose container is a journal, a magazine or a newspaper.
PERIODICAL_TYPES = frozenset(
    {"article-journal", "article-magazine", "article-newspaper", "review", "review-book"}
)
WEB_TYPES = frozenset({"webpage", "post", "post-weblog"})

ROLES = (
    "author", "editor", "translator", "chair", "collection-editor", "compiler", "composer",
    "container-author", "contributor", "curator", "director", "editor-translator", "editorial-director",
    "executive-producer", "guest", "host", "illustrator", "interviewer", "narrator", "organizer",
    "original-author", "performer", "producer", "recipient", "reviewed-author", "script-writer",
    "series-creator",
)  # fmt: skip

DATE_VARIABLES = ("issued", "accessed", "available-date", "event-date", "original-date", "submitted")

# CSL has one `number`. A report's number that stands beside a journal or a book is kept apart from it.
REPORT_NUMBER = "report-number"

TEXT_VARIABLES = {
    "title": "Title",
    "title-short": "Short title",
    "container-title": "Journal, book or site that the work is in",
    "container-title-short": "Abbreviated name of the journal",
    "collection-title": "Series",
    "collection-number": "Number in the series",
    "volume": "Volume",
    "volume-title": "Title of the volume, or of the set of volumes",
    "volume-title-short": "Short title of the volume",
    "issue": "Number of the issue",
    "number": "Number of an article, a report or a patent",
    REPORT_NUMBER: "Number of the report that the work also appeared as",
    "page": "Pages",
    "page-first": "First page",
    "publisher": "Publisher",
    "publisher-place": "City of publication",
    "edition": "Edition",
    "genre": "Kind of work within its type, such as PhD thesis",
    "note": "Note",
    "DOI": "Digital object identifier, such as 10.1000/182",
    "URL": "Web address",
    "ISBN": "International standard book number",
    "ISSN": "International standard serial number",
    "PMID": "PubMed's number for the work",
    "PMCID": "PubMed Central's number for the work",
    "keyword": "Keywords",
    "abstract": "Abstract",
    "annote": "Annotation",
    "language": "Language of the work, such as en or de-AT",
    "event-title": "Conference or other event",
    "event-place": "Where the event was held",
    "archive": "Archive that holds the work, such as arXiv",
    "archive_collection": "Collection within the archive",
    "archive_location": "Number or place within the archive",
    "archive-place": "City of the archive",
    "authority": "Court, patent office or standards body",
    "call-number": "Shelf mark in a library",
    "chapter-number": "Number of the chapter",
    "citation-key": "Key to cite the work by",
    "citation-label": "Label in styles that use one",
    "citation-number": "Number in the list of references",
    "dimensions": "Size or running time",
    "division": "Part of a court",
    "first-reference-note-number": "Note in which the work is first cited",
    "id": "Identifier in CSL-JSON, if it is not the key",
    "jurisdiction": "Country or state whose law applies",
    "locator": "Place cited within the work",
    "medium": "Medium, such as DVD",
    "number-of-pages": "Number of pages",
    "number-of-volumes": "Number of volumes",
    "original-publisher": "Publisher of the original",
    "original-publisher-place": "City where the original was published",
    "original-title": "Title of the original",
    "part": "Number of the part",
    "part-number": "Number of the part",
    "part-title": "Title of the part",
    "printing": "Number of the printing",
    "printing-number": "Number of the printing",
    "references": "History of a case or a law",
    "reviewed-genre": "Kind of the work that is reviewed",
    "reviewed-title": "Title of the work that is reviewed",
    "scale": "Scale of a map",
    "section": "Section of a newspaper or a law",
    "source": "Catalogue that the record came from",
    "status": "State of publication, such as forthcoming",
    "supplement": "Number of the supplement",
    "supplement-number": "Number of the supplement",
    "version": "Version",
    "year-suffix": "Letter after the year",
    "event": "Older name of event-title",
    "journalAbbreviation": "Older name of container-title-short",
    "shortTitle": "Older name of title-short",
}
OLDER_NAMES = {
    "event": "event-title",
    "journalAbbreviation": "container-title-short",
    "shortTitle": "title-short",
}

# These hold no markup, so `~` and `<` in them are just characters.
VERBATIM_VARIABLES = frozenset({"DOI", "URL", "id", "citation-key"})
