/** The mailbox behind an address, whatever its case and `+tag`. */
export const mailboxOf = (email: string): string =>
  email
    .trim()
    .toLowerCase()
    .replace(/(?<=.)\+[^@]*(?=@)/, "");
