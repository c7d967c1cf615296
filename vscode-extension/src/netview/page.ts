import { randomBytes } from "node:crypto";

/** The webview's document. It holds no user's text: the script builds everything else. */
export function pageHtml(scriptUrl: string, styleUrl: string): string {
  const nonce = randomBytes(18).toString("base64");
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" nonce="${nonce}" href="${attribute(styleUrl)}">
<title>skillset-ls</title>
</head>
<body><script nonce="${nonce}" src="${attribute(scriptUrl)}"></script></body>
</html>`;
}

function attribute(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
}
