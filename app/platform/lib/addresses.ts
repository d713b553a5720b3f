/** An e-mail address as it is compared: whatever its case and the space around it. */
export const foldedAddress = (email: string | null | undefined): string =>
  email?.trim().toLowerCase() ?? "";

/** The mailbox behind an address, whatever its case and `+tag`. */
export const mailboxOf = (email: string): string =>
  foldedAddress(email).replace(/(?<=.)\+[^@]*(?=@)/, "");
