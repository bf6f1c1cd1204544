import { Image, ImageOff } from "lucide-react";
import { type MouseEvent, type ReactNode, use } from "react";
import type { NoteLink } from "../backend/commands";
import { perform } from "../core/commands";
import { kindOf, titleOf } from "../core/kinds";
import { useData } from "../core/queries";
import { reveal } from "../navigation/route";
import { headingOf, NoteLinks, sized, targetOf } from "./addresses";

/** Leads to an item or to the browser. Any other address is plain text. */
export function Link({ href = "", children }: { href?: string; children?: ReactNode }) {
  const item = use(NoteLinks)(href)?.item;
  if (!item && !/^(https?|mailto):/i.test(href)) return children;
  const follow = (event: MouseEvent) => {
    event.preventDefault();
    if (event.button > 1) return;
    if (item) reveal(item, { sought: headingOf(href) });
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
  if (data?.image)
    return (
      <img
        src={data.image}
        alt={name}
        width={width}
        className="box-content inline-block max-w-[calc(100%-2px)] rounded-lg border"
      />
    );
  return (
    <Link href={address}>
      <Icon className="mr-1 inline align-[-2px]" />
      {name}
    </Link>
  );
}

type PictureProps = { src?: string; alt?: string };

export function BlockedPicture({ src, alt }: PictureProps) {
  // Fetching an image would tell its host that this text was read, and its address can carry private text out.
  return (
    <Link href={src}>
      <Image className="mr-1 inline align-[-2px]" />
      {alt || "Image"} (not loaded)
    </Link>
  );
}

export function NotePicture({ src = "", alt = "" }: PictureProps) {
  const link = use(NoteLinks)(src);
  if (link) return <Embedded link={link} alt={alt} />;
  if (!src || /^(https?:)?\/\//i.test(src)) return <BlockedPicture src={src} alt={alt} />;
  return (
    <span className="text-soft">
      <ImageOff className="mr-1 inline align-[-2px]" />
      {sized(alt).description || targetOf(src)} (not found)
    </span>
  );
}
