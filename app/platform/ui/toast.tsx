import { CircleAlert, CircleCheck, TriangleAlert, X } from "lucide-react";
import { createContext, type ReactNode, useCallback, useContext, useRef, useState } from "react";

const ICONS = {
  success: <CircleCheck aria-hidden className="mt-0.5 size-4 shrink-0 text-success" />,
  warning: <TriangleAlert aria-hidden className="mt-0.5 size-4 shrink-0 text-warning" />,
  danger: <CircleAlert aria-hidden className="mt-0.5 size-4 shrink-0 text-danger" />,
};

type ShowToast = (message: string, tone?: Toast["tone"]) => void;

interface Toast {
  id: number;
  message: string;
  tone: keyof typeof ICONS;
}

const SUCCESS_MS = 8000;
const MAX_AT_ONCE = 3;

const ToastContext = createContext<ShowToast>(() => {});

export function useToast(): ShowToast {
  return useContext(ToastContext);
}

/** A success fades by itself. Anything else stays until it is dismissed. */
export function ToastProvider({ children }: { children: ReactNode }): ReactNode {
  const [toasts, setToasts] = useState<Toast[]>([]);
  const lastId = useRef(0);

  const dismiss = useCallback((id: number) => {
    setToasts((shown) => shown.filter((toast) => toast.id !== id));
  }, []);

  const show = useCallback<ShowToast>(
    (message, tone = "success") => {
      const toast = { id: ++lastId.current, message, tone };

      setToasts((shown) =>
        [...shown.filter((other) => other.message !== message), toast].slice(-MAX_AT_ONCE),
      );
      if (tone === "success") setTimeout(() => dismiss(toast.id), SUCCESS_MS);
    },
    [dismiss],
  );

  return (
    <ToastContext.Provider value={show}>
      {children}
      <section
        aria-label="Notifications"
        aria-live="polite"
        className="pointer-events-none fixed inset-x-4 bottom-4 z-60 flex flex-col items-center gap-2"
      >
        {toasts.map(({ id, message, tone }) => (
          <div
            key={id}
            role={tone === "success" ? "status" : "alert"}
            className="flex max-w-lg items-start gap-2.5 rounded-lg border border-line-strong bg-surface py-2.5 pr-2 pl-3.5 shadow-overlay motion-safe:animate-appear"
          >
            {ICONS[tone]}
            <p className="wrap-anywhere font-medium">{message}</p>
            <button
              type="button"
              aria-label="Dismiss"
              onClick={() => dismiss(id)}
              className="pointer-events-auto -my-0.5 rounded p-1 text-muted hover:text-ink"
            >
              <X aria-hidden className="size-4" />
            </button>
          </div>
        ))}
      </section>
    </ToastContext.Provider>
  );
}
