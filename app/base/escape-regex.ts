export const escapeRegex = (text: string): string => text.replace(/[.*+?^$|()[\]{}\\]/g, "\\$&");
