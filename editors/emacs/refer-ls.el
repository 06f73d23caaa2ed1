;;; refer-ls.el --- Citations in troff documents, through eglot  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1") (eglot "1.9"))
;; Keywords: languages, bib, wp
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Starts the refer-ls language server in `nroff-mode', and in
;; `refer-ls-database-mode' and `refer-ls-settings-mode', small modes
;; for refer databases and for refer.toml.

;;; Code:

(require 'conf-mode)
(require 'eglot)

(defgroup refer-ls nil
  "Citations in troff documents."
  :group 'nroff)

(defcustom refer-ls-command '("refer-ls")
  "The program that runs the server, and its arguments."
  :type '(repeat string))

(defcustom refer-ls-settings nil
  "The server's settings as a property list, with vectors for lists.
For example: (:databases [\"papers.ref\"] :diagnostics \"save\")."
  :type 'plist)

(defcustom refer-ls-autostart t
  "Whether visiting a document or database starts the server.
Otherwise \\[eglot] does."
  :type 'boolean)

;;;; The server

(defclass refer-ls-server (eglot-lsp-server) ()
  :documentation "The refer-ls language server.")

(defun refer-ls--contact (&optional _interactive)
  "Say how eglot is to start the server."
  (append '(refer-ls-server)
          refer-ls-command
          (list :initializationOptions
                (list :refer-ls (or refer-ls-settings (make-hash-table)) :goTo t))))

(cl-defmethod eglot-client-capabilities ((_server refer-ls-server))
  "Add that a document can be shown, which older versions of eglot cannot do."
  (let* ((capabilities (copy-sequence (cl-call-next-method)))
         (window (copy-sequence (plist-get capabilities :window))))
    (plist-put capabilities :window (plist-put window :showDocument '(:support t)))))

(defun refer-ls--show (uri selection)
  "Visit URI, and go to the start of SELECTION if there is one."
  (find-file (eglot--uri-to-path uri))
  (when selection
    (goto-char (eglot--lsp-position-to-point (plist-get selection :start)))))

(cl-defmethod eglot-handle-request
  ((_server refer-ls-server) (_method (eql window/showDocument))
   &key uri selection &allow-other-keys)
  "Show SELECTION in URI, from outside the process filter."
  (run-at-time 0 nil #'refer-ls--show uri selection)
  '(:success t))

;;;; Typesetting

(defun refer-ls--report-build (result)
  "Say what became of a build, from the server's RESULT."
  (if (plist-get result :failure)
      (message "refer-ls build: %s" (plist-get result :failure))
    (message "refer-ls build: wrote %s%s"
             (file-relative-name (eglot--uri-to-path (plist-get result :output)))
             (if (seq-empty-p (plist-get result :problems)) "" ", with problems"))))

(defun refer-ls-build ()
  "Typeset the book of this document to a PDF, in the background."
  (interactive)
  (let ((server (or (eglot-current-server) (user-error "No server has this buffer; try M-x eglot"))))
    (save-buffer)
    (save-some-buffers nil (lambda () (eq (eglot-current-server) server)))
    (message "refer-ls build: typesetting...")
    (jsonrpc-async-request
     server :workspace/executeCommand
     (list :command "refer-ls.build" :arguments (vector (eglot--path-to-uri buffer-file-name)))
     :timeout nil
     :success-fn #'refer-ls--report-build
     :error-fn (lambda (problem) (message "refer-ls build: %s" (plist-get problem :message))))))

;;;; Picking a record

(defun refer-ls--search (words)
  "List the records for WORDS, each as (LABEL . WAY TO CITE IT AT POINT)."
  (mapcar (lambda (found)
            (cons (format "%s: %s (%s)%s"
                          (plist-get found :who) (plist-get found :title) (plist-get found :location)
                          (if (eq (plist-get found :unique) t) "" " [no query singles it out]"))
                  (plist-get found :insertion)))
          (jsonrpc-request (eglot-current-server) :refer-ls/search
                           (append (list :query words) (eglot--TextDocumentPositionParams)))))

(defun refer-ls--all-records (words table predicate _point)
  "List what TABLE finds for WORDS and PREDICATE, with no matching of our own."
  (all-completions words table predicate))

(defun refer-ls--try-record (words table predicate point)
  "Complete WORDS if TABLE finds just one record for them and PREDICATE.
Otherwise they and POINT stay as they are."
  (refer-ls--try-completion words (all-completions words table predicate) nil point))

(add-to-list 'completion-styles-alist
             '(refer-ls-record refer-ls--try-record refer-ls--all-records
                               "Have refer-ls find the records for some words."))
(add-to-list 'completion-category-defaults '(refer-ls-record (styles refer-ls-record)))

(defun refer-ls--read-record (words)
  "Ask for a record, starting from WORDS, and return the way to cite it."
  (let* ((document (current-buffer))
         (offered nil)
         (search (lambda (text)
                   (if-let ((chosen (assoc text offered)))
                       (list chosen)
                     (let ((found (with-current-buffer document (refer-ls--search text))))
                       (setq offered (append found offered))
                       found))))
         (table (lambda (text _predicate action)
                  (pcase action
                    ('metadata '(metadata (category . refer-ls-record) (display-sort-function . identity)))
                    ('t (mapcar #'car (funcall search text))))))
         (answer (minibuffer-with-setup-hook
                     (lambda ()
                       (use-local-map (make-composed-keymap nil (current-local-map)))
                       (local-set-key " " #'self-insert-command)
                       (when (eq (key-binding "\t") #'minibuffer-complete)
                         (let ((completions-format 'one-column)) (minibuffer-completion-help))))
                   (completing-read "Cite (words of the author, title, year or key): " table nil nil words))))
    (pcase (funcall search answer)
      (`(,only) (cdr only))
      (_ (refer-ls--read-record answer)))))

(defun refer-ls-insert-citation ()
  "Pick a record from the bibliography, and cite it at point."
  (interactive "*")
  (unless (eglot-current-server)
    (user-error "No server has this buffer; try M-x eglot"))
  (eglot--signal-textDocument/didChange)
  (unless (refer-ls--search "")
    (user-error "There are no records to cite; paste a BibTeX or RIS entry into the database"))
  (let ((insertion (refer-ls--read-record "")))
    (save-restriction
      (widen)
      (goto-char (point-min))
      (forward-line (plist-get insertion :firstLine))
      (delete-region (point) (line-end-position (1+ (- (plist-get insertion :lastLine)
                                                       (plist-get insertion :firstLine)))))
      (insert (plist-get insertion :lead))
      (save-excursion (insert (plist-get insertion :rest))))))

;;;; Completion

(defun refer-ls--all-completions (_string table predicate _point)
  "List all of TABLE that PREDICATE allows, since the server has done the matching."
  (all-completions "" table predicate))

(defun refer-ls--try-completion (string table predicate point)
  "Complete STRING if TABLE has just one item for PREDICATE.
Otherwise it and POINT stay as they are.
What several items have in common is no text for the document."
  (pcase (refer-ls--all-completions string table predicate point)
    ('nil nil)
    ;; A copy, since Emacs strips the property by which eglot knows the item.
    (`(,only) (cons (copy-sequence only) (length only)))
    (_ (cons string point))))

(add-to-list 'completion-styles-alist
             '(refer-ls refer-ls--try-completion refer-ls--all-completions
                        "Insert an item of refer-ls whole or not at all."))

(defun refer-ls--enter-empty-citation ()
  "If point is just after an empty citation, move it inside."
  (when (looking-back "^\\.\\[\n\n\\.]" (line-beginning-position -1))
    (forward-line -1)))

(defun refer-ls--listing-several (table)
  "Make a table like TABLE in which none of several items counts as complete.
Otherwise Emacs would show no list after .R, which is a macro too."
  (lambda (string predicate action)
    (unless (and (eq action 'lambda) (cdr (all-completions "" table predicate)))
      (complete-with-action action table string predicate))))

(defun refer-ls-completion-at-point ()
  "Complete as eglot does, but leave the letters after point alone."
  (pcase (and (eglot-managed-p)
              (save-restriction
                (narrow-to-region (point-min) (point))
                (eglot-completion-at-point)))
    (`(,start ,end ,table . ,properties)
     (let ((buffer (current-buffer))
           (finish (plist-get properties :exit-function)))
       `(,start ,end ,(refer-ls--listing-several table)
                :exit-function ,(lambda (text status)
                                  (with-current-buffer buffer
                                    (funcall finish text status)
                                    (refer-ls--enter-empty-citation)))
                ,@properties)))))

(defvar refer-ls-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-M-i") #'completion-at-point)
    (define-key map (kbd "C-c C-b") #'refer-ls-build)
    (define-key map (kbd "C-c [") #'refer-ls-insert-citation)
    map)
  "The keys of `refer-ls-mode'.")

(define-minor-mode refer-ls-mode
  "Complete from refer-ls, where Text mode and Flyspell would go by spelling."
  :keymap refer-ls-mode-map
  (setq minor-mode-overriding-map-alist
        (assq-delete-all 'refer-ls-mode minor-mode-overriding-map-alist))
  (cond
   (refer-ls-mode
    (push (cons 'refer-ls-mode refer-ls-mode-map) minor-mode-overriding-map-alist)
    (add-hook 'completion-at-point-functions #'refer-ls-completion-at-point -10 t)
    (setq-local completion-category-overrides
                (append '((eglot (styles refer-ls)) (eglot-capf (styles refer-ls)))
                        (default-value 'completion-category-overrides))))
   (t
    (remove-hook 'completion-at-point-functions #'refer-ls-completion-at-point t)
    (kill-local-variable 'completion-category-overrides))))

(defun refer-ls--follow-eglot ()
  "Have `refer-ls-mode' on while the server has this buffer."
  (when (derived-mode-p 'nroff-mode 'refer-ls-database-mode 'refer-ls-settings-mode)
    (refer-ls-mode (if (eglot-managed-p) 1 -1))))

;;;; Modes

(defun refer-ls--start ()
  "Start the server for this buffer, if that is wanted and possible."
  (when (and refer-ls-autostart buffer-file-name)
    (if (executable-find (car refer-ls-command) t)
        (eglot-ensure)
      (message "%s is not installed, or not in `exec-path'" (car refer-ls-command)))))

(defconst refer-ls--database-keywords
  '(("^#.*" . font-lock-comment-face)
    ("^%%?[^ \t\n]" . font-lock-keyword-face)
    ("^%[AEQ] \\(.*\\)" 1 font-lock-variable-name-face)
    ("^%T \\(.*\\)" 1 font-lock-string-face)
    ("^%D \\(.*\\)" 1 font-lock-constant-face)
    ("^%[KL] \\(.*\\)" 1 font-lock-type-face)
    ("^%[XYZ] \\(.*\\)" 1 font-lock-doc-face)
    ("\\\\[*f]?\\(?:(..\\|\\[[^]\n]*]\\|.\\)" 0 font-lock-builtin-face t)))

;;;###autoload
(define-derived-mode refer-ls-database-mode text-mode "Refer"
  "Major mode for the bibliographic databases of refer."
  (setq-local font-lock-defaults '(refer-ls--database-keywords t))
  (setq-local comment-start "# ")
  (setq-local comment-start-skip "^#+ *")
  ;; Filling must not run one field into the next.
  (setq-local paragraph-start "%\\|[ \t]*$"))

;;;###autoload
(define-derived-mode refer-ls-settings-mode conf-toml-mode "refer.toml"
  "Major mode for refer.toml, which the server checks and completes.")

;; Whole among the autoloads, so that opening any other file does not load eglot.
;;;###autoload
(progn
  (defun refer-ls--database-p ()
    "Whether this buffer begins as a refer database does, whatever its name."
    (let ((case-fold-search nil))
      (save-excursion
        (and (looking-at-p "\\(?:#.*\n\\|[ \t]*\n\\)*%[A-Z] ")
             (save-excursion (re-search-forward "^%[ATQ] " nil t))
             (save-excursion (re-search-forward "^%[^ATQ] " nil t))
             (not (re-search-forward "^[ \t]*@[[:alpha:]]+[ \t]*[{(]" nil t))))))
  (add-to-list 'magic-mode-alist '(refer-ls--database-p . refer-ls-database-mode)))

(defconst refer-ls--request-regexp
  "^[.']\\(?:\\\\[\"#]\\|\\[\\|\\(?:[A-Z][A-Z0-9_]*\\|[a-z(][a-z]\\)\\(?: \\|$\\)\\)"
  "A line that only troff has.")

(defconst refer-ls--code-regexp
  "^[ \t]*\\(?:--\\|//\\|/\\*\\|[#@][a-z]\\)\\|[={}]\\|()\\|([ \t]*$"
  "What a program has and prose has not.")

;;;###autoload
(defun refer-ls--not-troff-p ()
  "Whether this file only has a name of troff's, as MaxScript and READ.me do."
  (let ((name (file-name-nondirectory (or buffer-file-name "")))
        (case-fold-search nil))
    (and (eq (assoc-default name auto-mode-alist #'string-match-p) 'nroff-mode)
         (not (save-excursion (re-search-forward refer-ls--request-regexp nil t)))
         (or (string-match-p "\\`\\(?:read\\|click\\).*\\.me\\'" (downcase name))
             (save-excursion (re-search-forward refer-ls--code-regexp nil t))))))

(defun refer-ls--set-other-mode ()
  "Choose the mode of a file for which `refer-ls--not-troff-p' holds."
  (pcase (file-name-extension buffer-file-name)
    ("mm" (objc-mode))
    ("me" (text-mode))
    (_ (prog-mode))))

;;;###autoload
(progn
  (add-to-list 'auto-mode-alist '("\\.\\(?:mom\\|tr\\|roff\\)\\'" . nroff-mode))
  (add-to-list 'auto-mode-alist '("\\.ref\\(?:er\\)?\\'" . refer-ls-database-mode))
  (add-to-list 'auto-mode-alist '("/refer\\.toml\\'" . refer-ls-settings-mode)))

;;;###autoload (with-eval-after-load 'nroff-mode (require 'refer-ls))

;;;###autoload
(progn
  (defun refer-ls--misnamed-p ()
    "Ask `refer-ls--not-troff-p', loading it only for a doubtful name."
    (and (string-match-p "\\.m[sem]\\'" (or buffer-file-name ""))
         (refer-ls--not-troff-p)))
  (add-to-list 'magic-mode-alist '(refer-ls--misnamed-p . refer-ls--set-other-mode)))

;; One server has all the modes, so that an unsaved record counts in the documents.
(add-to-list 'eglot-server-programs
             '((nroff-mode refer-ls-database-mode refer-ls-settings-mode) . refer-ls--contact))
(add-hook 'eglot-managed-mode-hook #'refer-ls--follow-eglot)
(add-hook 'nroff-mode-hook #'refer-ls--start)
(add-hook 'refer-ls-database-mode-hook #'refer-ls--start)
(add-hook 'refer-ls-settings-mode-hook #'refer-ls--start)

(provide 'refer-ls)
;;; refer-ls.el ends here
