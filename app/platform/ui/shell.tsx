import { Link, useLocation, useNavigation } from "@remix-run/react";
import { Menu, X } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useState } from "react";
import { Badge } from "./badge.tsx";
import { Logo } from "./logo.tsx";
import { type Person, PersonMenu } from "./person-menu.tsx";
import { type NavigationGroup, ShellNavigation } from "./shell-navigation.tsx";

const MODES = {
  live: { tone: "success", label: "Live mode", title: "Changes here affect real customers." },
  test: { tone: "warning", label: "Test mode", title: "Connected to Stripe's test data." },
  demo: { tone: "info", label: "Demo mode", title: "Sample data. Stripe is not connected." },
} as const;

interface ShellProps {
  navigation: readonly NavigationGroup[];
  mode: keyof typeof MODES;
  person: Person;
  /** Usually a `CommandSearch`. */
  search: ReactNode;
  children: ReactNode;
}

/** The console's frame. The blocks of a page are stacked in it with even gaps. */
export function Shell(props: ShellProps): ReactNode {
  const { navigation, mode, person, search, children } = props;
  const { tone, label, title } = MODES[mode];

  const sidebar = (
    <>
      <div className="flex h-14 shrink-0 items-center px-5">
        <Link to="/" className="flex rounded-md">
          <Logo />
        </Link>
      </div>
      <ShellNavigation groups={navigation} />
      <div className="border-t p-2">
        <PersonMenu person={person} />
      </div>
    </>
  );

  return (
    <div className="lg:pl-60">
      <a
        href="#main"
        className="fixed top-2 left-2 z-50 not-focus:-translate-y-20 rounded-md bg-accent-solid px-3 py-2 font-medium text-white"
      >
        Skip to content
      </a>
      <LoadingBar />
      <aside
        aria-label="Sidebar"
        className="fixed inset-y-0 left-0 z-30 hidden w-60 flex-col border-r bg-surface lg:flex"
      >
        {sidebar}
      </aside>
      <header className="sticky top-0 z-20 border-b bg-surface">
        <div className="mx-auto flex h-14 max-w-7xl items-center gap-3 px-4 sm:px-8">
          <PhoneMenu>{sidebar}</PhoneMenu>
          <div className="min-w-0 flex-1">{search}</div>
          <Badge tone={tone} title={title}>
            <span aria-hidden className="size-1.5 rounded-full bg-current" />
            {label}
          </Badge>
        </div>
      </header>
      <main
        id="main"
        tabIndex={-1}
        className="mx-auto flex max-w-7xl flex-col gap-5 px-4 pt-6 pb-20 outline-none sm:px-8"
      >
        {children}
      </main>
    </div>
  );
}

function LoadingBar(): ReactNode {
  if (useNavigation().state === "idle") return null;

  return (
    <div
      aria-hidden
      className="fixed inset-x-0 top-0 z-50 h-0.5 origin-left animate-loading bg-accent-solid"
    />
  );
}

function PhoneMenu({ children }: { children: ReactNode }): ReactNode {
  const { key } = useLocation();

  // Remembering where it was opened closes it on any navigation.
  const [openedAt, setOpenedAt] = useState<string>();

  return (
    <Dialog.Root
      open={openedAt === key}
      onOpenChange={(open) => setOpenedAt(open ? key : undefined)}
    >
      <Dialog.Trigger aria-label="Open menu" className="-ml-2 rounded-md p-2 text-muted lg:hidden">
        <Menu aria-hidden className="size-5" />
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          onCloseAutoFocus={() => setOpenedAt(undefined)}
          className="fixed inset-y-0 left-0 z-40 flex w-72 flex-col border-r bg-surface shadow-overlay"
        >
          <Dialog.Title className="sr-only">Menu</Dialog.Title>
          {children}
          <Dialog.Close
            aria-label="Close menu"
            className="absolute top-2.5 right-2 rounded-md p-2 text-muted"
          >
            <X aria-hidden className="size-5" />
          </Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
