/**
 * The text, styles and pictures of a page that a converter wrote, as new nodes. None of its markup enters the
 * window, so the content security policy need allow no inline style.
 */
export function styledPage(html: string): Node[] {
  // The parser would report each style as a breach of that policy. In the text itself, `<` is escaped.
  const body = html.slice(html.indexOf('<main>')).replaceAll('<span style=', '<span data-style=');
  return copiesOfChildren(new DOMParser().parseFromString(body, 'text/html').body);
}

function copiesOfChildren(parent: Node): Node[] {
  return [...parent.childNodes].map((node) => {
    if (node instanceof HTMLImageElement && node.src.startsWith('data:image/'))
      return Object.assign(new Image(), { src: node.src, alt: '' });
    if (!(node instanceof HTMLElement)) return new Text(node.textContent ?? '');
    const span = document.createElement('span');
    span.style.cssText = node.dataset['style'] ?? '';
    span.append(...copiesOfChildren(node));
    return span;
  });
}
