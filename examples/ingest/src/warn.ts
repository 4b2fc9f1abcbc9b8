export const warn = (stream: string, text: string): void => console.error(`warning: ${stream}: ${text}`);
