import * as vscode from "vscode";

/** The file that a view draws, and its text when it was last drawn. */
export interface DrawnFile {
  uri: vscode.Uri;
  text: string | undefined;
}

/** Calls `onMoved` with the file's new URI when it or a folder above it is renamed, in VS Code or on disk. */
export function followRenames(drawn: () => DrawnFile | undefined, onMoved: (uri: vscode.Uri) => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidRenameFiles(({ files }) => {
      const path = drawn()?.uri.path;
      const move = files.find(({ oldUri }) => `${path}/`.startsWith(`${oldUri.path}/`));
      if (path && move) onMoved(move.newUri.with({ path: move.newUri.path + path.slice(move.oldUri.path.length) }));
    }),
    // No event tells of a rename on disk or of a first save. The sign is the same text, where the old file is gone.
    vscode.window.onDidChangeActiveTextEditor(async (editor) => {
      const file = drawn();
      if (!file || !editor || editor.document.uri.scheme !== "file" || editor.document.getText() !== file.text) return;
      const exists = await vscode.workspace.fs.stat(file.uri).then(() => true, () => false);
      if (!exists && drawn()?.uri === file.uri) onMoved(editor.document.uri);
    }),
  );
}
