/** An e-mail address as it is compared: whatever its case and the space around it. */
export const foldedAddress = (email: string | null | undefined): string =>
  email?.trim().toLowerCase() ?? "";

/** The mailbox behind an address, whatever its case and `+tag`. */
export const mailboxOf = (email: string): string =>
  foldedAddress(email).replace(/(?<=.)\+[^@]*(?=@)/, "");

/** Empty if the text is no address. */
export const domainOf = (email: string): string =>
  /@([^@\s]+)$/.exec(foldedAddress(email))?.[1] ?? "";
