;;; Carries out the plan in $PLAN, and writes what it sees to $RESULT.  -*- lexical-binding: t -*-

(package-initialize)
(require 'refer-ls)
(require 'json)

(defvar plan (json-parse-string (getenv "PLAN") :object-type 'plist))

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 90)) value)
    (while (not (setq value (funcall condition)))
      (when (> (float-time) deadline) (error "No %s" what))
      (accept-process-output nil 0.02))
    value))

(defun wait-for-server ()
  ;; Batch mode has no command loop and no idle time, which start eglot and flymake.
  (run-hooks 'post-command-hook)
  (wait-for "server" #'eglot-managed-p)
  (flymake-start)
  (wait-for "diagnostics" #'flymake-diagnostics))

(defun go-to-plan ()
  (goto-char (point-min))
  (forward-line (1- (plist-get plan :line)))
  (forward-char (or (plist-get plan :column) 0)))

(defun do-diagnostics ()
  (vconcat (mapcar (lambda (each)
                     (let ((start (flymake-diagnostic-beg each)))
                       (vector (line-number-at-pos start)
                               (buffer-substring start (flymake-diagnostic-end each))
                               (flymake-diagnostic-text each))))
                   (wait-for-server))))

(defun do-hover ()
  (wait-for-server)
  (go-to-plan)
  (let (shown)
    (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
    (wait-for "hover" (lambda () shown))))

(defun do-complete ()
  (wait-for-server)
  (go-to-plan)
  (insert (plist-get plan :typed))
  (let ((document (current-buffer)) (menu []))
    (pcase-let ((`(,start ,end ,table . ,completion-extra-properties) (refer-ls-completion-at-point)))
      (show-menu start end table))
    (with-selected-window (or (get-buffer-window "*Completions*") (error "No menu"))
      (goto-char (point-min))
      (goto-char (text-property-not-all (point-min) (point-max) 'mouse-face nil))
      (setq menu (vconcat (split-string (buffer-substring (point) (point-max)) "\n" t)))
      (choose-completion))
    (with-current-buffer document
      `((menu . ,menu) (lines . ,(vconcat (butlast (split-string (buffer-string) "\n"))))))))

(defun show-menu (start end table)
  (let ((completions-format 'one-column)
        (minibuffer-completion-table table) (minibuffer-completion-predicate nil))
    (minibuffer-completion-help start end)))

(defun do-complete-at-point ()
  (wait-for-server)
  (go-to-plan)
  (insert (plist-get plan :typed))
  (completion-at-point)
  (buffer-substring (line-beginning-position) (line-end-position)))

(defun do-fix ()
  (wait-for-server)
  (go-to-plan)
  (let ((completing-read-function (lambda (_ choices &rest _) (caar choices)))
        (last-nonmenu-event ?x))
    (call-interactively #'eglot-code-actions))
  (go-to-plan)
  (buffer-substring (point) (line-end-position)))

(defun do-evaluate ()
  (eval (read (plist-get plan :expression)) t))

(let ((result (condition-case failure
                  (progn (eval (read (or (plist-get plan :before) "nil")) t)
                         (find-file (plist-get plan :file))
                         `((value . ,(funcall (intern (concat "do-" (plist-get plan :action)))))))
                (error `((error . ,(error-message-string failure)))))))
  (with-temp-file (getenv "RESULT") (insert (json-encode result)))
  (kill-emacs 0))
