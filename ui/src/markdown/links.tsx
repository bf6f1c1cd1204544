import { Image } from "lucide-react";
import { type MouseEvent, type ReactNode, use } from "react";
import type { NoteLink } from "../backend/commands";
import { perform } from "../core/commands";
import { kindOf, titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { reveal } from "../navigation/route";
import { NoteLinks, sized } from "./addresses";

/** Leads to an item or to the browser. Any other address is plain text. */
export function Link({ href = "", children }: { href?: string; children?: ReactNode }) {
  const item = use(NoteLinks)(href)?.item;
  if (!item && !/^(https?|mailto):/i.test(href)) return children;
  const follow = (event: MouseEvent) => {
    event.preventDefault();
    if (event.button > 1) return;
    if (item) reveal(item);
    else void perform("browser.open", { url: href });
  };
  return (
    <a
      href={item ? "#" : href}
      title={item ? titleOf(item) : href}
      draggable={false}
      onClick={follow}
      onAuxClick={follow}
      onContextMenu={(event) => event.preventDefault()}
    >
      {children}
    </a>
  );
}

/** The picture, or a link to what is none or has not reached this device. */
function Embedded({ link: { address, item, is_image }, alt }: { link: NoteLink; alt: string }) {
  const { data, isLoading } = useData("file.read", { id: item.id }, { enabled: is_image });
  const { description, width } = sized(alt);
  const name = description || titleOf(item);
  const { icon: Icon } = kindOf(item.kind);
  if (isLoading) return null;
  if (data?.image) return <img src={data.image} alt={name} width={width} className="inline-block rounded-lg" />;
  return (
    <Link href={address}>
      <Icon className="mr-1 inline align-[-2px]" />
      {name}
    </Link>
  );
}

export function Picture({ src = "", alt = "" }: { src?: string; alt?: string }) {
  const link = use(NoteLinks)(src);
  if (link) return <Embedded link={link} alt={alt} />;
  // Fetching an image would tell its host that this text was read, and its address can carry private text out.
  return (
    <Link href={src}>
      <Image className="mr-1 inline align-[-2px]" />
      {alt || "Image"} (not loaded)
    </Link>
  );
}
