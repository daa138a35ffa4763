;;; Eglot mends a grammar through the server. -*- lexical-binding: t; coding: utf-8 -*-
;; lrbuild/tests/cli/lsp/editors.rs runs this.

(package-initialize)
(require 'eglot)
(load-file "set-up.el")

(defun lr-test-go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun lr-test-ask (method &rest more)
  (eglot--signal-textDocument/didChange)
  (jsonrpc-request (eglot-current-server) method
                   (append (eglot--TextDocumentPositionParams) more) :timeout 120))

(defun lr-test-apply-first-fix ()
  (let* ((here (eglot--pos-to-lsp-position))
         (actions (lr-test-ask :textDocument/codeAction
                               :range (list :start here :end here) :context '(:diagnostics []))))
    (eglot--apply-workspace-edit (plist-get (elt actions 0) :edit) nil)))

(setq eglot-sync-connect 120 eglot-connect-timeout 120)
(find-file "a b/sum.lr")
(cl-assert (eq major-mode 'lr-mode))
;; `eglot-ensure' waits for the end of a command, and a batch has none.
(run-hooks 'post-command-hook)
(cl-assert (eglot-current-server))

(lr-test-go-to "Nubmer")
(lr-test-apply-first-fix)
(lr-test-go-to "Number")
(cl-assert (string-match "Ziffern 😀" (format "%s" (lr-test-ask :textDocument/hover))))
(lr-test-go-to "Sum \"")
(lr-test-apply-first-fix)
(lr-test-go-to "Sum,")
(eglot--apply-workspace-edit (lr-test-ask :textDocument/rename :newName "Größe") nil)
(eglot--signal-textDocument/didChange)
(eglot-format-buffer)
(save-buffer)
(eglot-shutdown (eglot-current-server) nil 120)
