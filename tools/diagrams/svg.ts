/** Markup, as opposed to text that must be escaped. */
export interface Markup {
  markup: string;
}

export type Child = Markup | string | false | undefined | Child[];

// Control characters are not allowed in XML, even as references.
const escape = (text: string): string =>
  text.replace(/\p{Cc}/gu, '\ufffd').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function serialize(child: Child): string {
  if (Array.isArray(child)) return child.map(serialize).join('');
  if (!child) return '';
  return typeof child === 'string' ? escape(child) : child.markup;
}

/** An element. Every string in it is escaped. */
export function element(
  name: string,
  attributes: Record<string, string | number>,
  ...children: Child[]
): Markup {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Math.round(value * 10) / 10 : escape(value)}"`,
  );
  const content = serialize(children);
  return {
    markup: content ? `<${name}${list.join('')}>${content}</${name}>\n` : `<${name}${list.join('')}/>\n`,
  };
}
