import { Link } from "@remix-run/react";
import { clsx } from "clsx";
import { LoaderCircle, Lock, type LucideIcon } from "lucide-react";
import { Popover } from "radix-ui";
import { type ButtonHTMLAttributes, forwardRef, type ReactNode, useId } from "react";

const VARIANTS = {
  primary: "bg-accent-solid text-white shadow-card hover:brightness-95",
  secondary: "border border-line-strong bg-surface text-ink shadow-card hover:bg-subtle",
  danger: "bg-danger-solid text-white shadow-card hover:brightness-95",
  ghost: "text-muted hover:bg-subtle hover:text-ink",
};

const SIZES = { sm: "h-7 gap-1.5 px-2.5 text-[13px]", md: "h-9 gap-2 px-3.5 text-sm" };

export interface ButtonStyle {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
  icon?: LucideIcon;
  /** Why the viewer may not do this. The button stays visible, does nothing, and explains. */
  forbidden?: string | null;
  className?: string;
}

function buttonClass({ variant = "secondary", size = "md", className }: ButtonStyle): string {
  return clsx(
    "inline-flex shrink-0 items-center justify-center whitespace-nowrap rounded-md font-medium",
    "disabled:cursor-not-allowed disabled:opacity-55 aria-disabled:cursor-not-allowed",
    "aria-disabled:opacity-65 [&>svg]:size-[1.1em]",
    VARIANTS[variant],
    SIZES[size],
    className,
  );
}

/** Focusable, unlike a disabled button, so keyboard and touch users can get the reason too. */
function ForbiddenButton({
  children,
  forbidden,
  size,
  className,
}: ButtonStyle & { children: ReactNode }): ReactNode {
  const reasonId = useId();

  return (
    <Popover.Root>
      <Popover.Trigger
        aria-disabled
        aria-describedby={reasonId}
        title={forbidden ?? undefined}
        className={buttonClass({ size, className })}
      >
        <Lock aria-hidden />
        {children}
      </Popover.Trigger>
      <span id={reasonId} hidden>
        {forbidden}
      </span>
      <Popover.Portal>
        <Popover.Content
          aria-label="Why this is unavailable"
          sideOffset={6}
          collisionPadding={12}
          className="z-50 max-w-72 rounded-lg bg-ink px-3 py-2 text-[13px] text-surface outline-none"
        >
          {forbidden}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

interface ButtonProps extends ButtonStyle, ButtonHTMLAttributes<HTMLButtonElement> {
  pending?: boolean;
}

export const Button = forwardRef<HTMLButtonElement, ButtonProps>(function Button(props, ref) {
  const { variant, size, icon: Icon, forbidden, className, pending, children, ...rest } = props;

  if (forbidden) return <ForbiddenButton {...props}>{children}</ForbiddenButton>;

  return (
    <button
      ref={ref}
      type="button"
      {...rest}
      // Disabling a pending button would drop the keyboard's focus.
      aria-disabled={pending || undefined}
      onClick={pending ? (event) => event.preventDefault() : rest.onClick}
      className={buttonClass({ variant, size, className })}
    >
      {pending && <LoaderCircle aria-hidden className="animate-spin" />}
      {!pending && Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
});

interface LinkButtonProps extends ButtonStyle {
  to: string;
  /** Leaves the navigation to the browser, as downloads and sign-in redirects need. */
  reloadDocument?: boolean;
  preventScrollReset?: boolean;
  state?: unknown;
  children: ReactNode;
}

export function LinkButton(props: LinkButtonProps): ReactNode {
  const { to, reloadDocument, preventScrollReset, icon: Icon, children } = props;

  if (props.forbidden) return <ForbiddenButton {...props} />;

  return (
    <Link
      to={to}
      reloadDocument={reloadDocument}
      preventScrollReset={preventScrollReset}
      state={props.state}
      className={buttonClass(props)}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </Link>
  );
}
