;;; refer-ls.el --- Citations in troff documents, through eglot  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1") (eglot "1.9"))
;; Keywords: languages, bib, wp
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Starts the refer-ls language server in `nroff-mode', and in
;; `refer-ls-database-mode', a small mode for refer databases.

;;; Code:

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

(defun refer-ls--contact (&optional _interactive)
  "Say how eglot is to start the server."
  (append refer-ls-command
          (and refer-ls-settings (list :initializationOptions refer-ls-settings))))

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

(defun refer-ls--database-p ()
  "Whether this buffer begins as a refer database does, whatever its name."
  (let ((case-fold-search nil))
    (save-excursion
      (and (looking-at-p "\\(?:#.*\n\\|[ \t]*\n\\)*%[A-Z] ")
           (save-excursion (re-search-forward "^%[ATQ] " nil t))
           (save-excursion (re-search-forward "^%[^ATQ] " nil t))
           (not (re-search-forward "^[ \t]*@[[:alpha:]]+[ \t]*[{(]" nil t))))))

;;;###autoload
(progn
  (add-to-list 'auto-mode-alist '("\\.\\(?:mom\\|tr\\|roff\\)\\'" . nroff-mode))
  (add-to-list 'auto-mode-alist '("\\.ref\\(?:er\\)?\\'" . refer-ls-database-mode)))

;;;###autoload (with-eval-after-load 'nroff-mode (require 'refer-ls))

(add-to-list 'magic-mode-alist '(refer-ls--database-p . refer-ls-database-mode))

;; One server has both modes, so that an unsaved record counts in the documents.
(add-to-list 'eglot-server-programs '((nroff-mode refer-ls-database-mode) . refer-ls--contact))
(add-hook 'nroff-mode-hook #'refer-ls--start)
(add-hook 'refer-ls-database-mode-hook #'refer-ls--start)

(provide 'refer-ls)
;;; refer-ls.el ends here
