//! Images in a form that every provider takes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Cursor;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult};

/// Anthropic's limits are the lowest: this side in a request with many images, and 5 MB of base64.
const LONGEST_SIDE: u32 = 2000;
const MOST_BYTES: usize = 3_700_000;
const MOST_DECODED_BYTES: u64 = 512 << 20;

#[derive(Clone, Debug)]
pub struct Image {
    pub media_type: String,
    pub base64: String,
}

impl Image {
    fn of(media_type: &str, bytes: &[u8]) -> Self {
        Self { media_type: media_type.into(), base64: BASE64_STANDARD.encode(bytes) }
    }

    /// A PNG or a JPEG within the limits, and what was lost in making it so. What cannot be decoded here is left to the
    /// provider.
    pub fn suited(media_type: &str, bytes: &[u8]) -> (Self, Option<&'static str>) {
        convert(bytes).unwrap_or_else(|_| (Self::of(media_type, bytes), None))
    }

    pub fn bytes(&self) -> Option<Vec<u8>> {
        BASE64_STANDARD.decode(&self.base64).ok()
    }

    pub(crate) fn from_data_url(url: &str) -> Option<Self> {
        let (media_type, base64) = url.strip_prefix("data:")?.split_once(";base64,")?;
        Some(Self { media_type: media_type.into(), base64: base64.into() })
    }

    pub(crate) fn data_url(&self) -> String {
        format!("data:{};base64,{}", self.media_type, self.base64)
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.base64.hash(&mut hasher);
        hasher.finish()
    }
}

fn convert(bytes: &[u8]) -> ImageResult<(Image, Option<&'static str>)> {
    let format = image::guess_format(bytes)?;
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
    let is_large = Ord::max(decoder.dimensions().0, decoder.dimensions().1) > LONGEST_SIDE;
    let is_usual = [ImageFormat::Png, ImageFormat::Jpeg].contains(&format);
    if (is_usual && !is_large && bytes.len() <= MOST_BYTES) || decoder.total_bytes() > MOST_DECODED_BYTES {
        return Ok((Image::of(format.to_mime_type(), bytes), None));
    }
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    if is_large {
        picture = picture.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    picture.apply_orientation(orientation);
    let lost = match () {
        () if is_large => Some("was scaled down"),
        () if format == ImageFormat::Gif => Some("was sent as a still image"),
        () => None,
    };
    let encoded = |picture: &DynamicImage, format| {
        let mut out = Cursor::new(Vec::new());
        picture.write_to(&mut out, format).map(|()| out.into_inner())
    };
    let png = (format != ImageFormat::Jpeg).then(|| encoded(&picture, ImageFormat::Png)).transpose()?;
    Ok(match png.filter(|png| png.len() <= MOST_BYTES) {
        Some(png) => (Image::of("image/png", &png), lost),
        None => (Image::of("image/jpeg", &encoded(&picture.into_rgb8().into(), ImageFormat::Jpeg)?), lost),
    })
}
