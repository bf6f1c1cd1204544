//! One workspace's memory for MCP clients, on standard input and output.

mod pages;

use std::num::NonZeroUsize;

use coterie_app::{App, ErrorCode, Result};
use rmcp::model::{
    CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, Implementation, ListToolsResult,
    PaginatedRequestParams, ServerCapabilities, ServerConfig, Tool, ToolAnnotations,
};
use rmcp::service::RequestContext;
use rmcp::{ErrorData, RoleServer, ServerHandler, ServiceExt};
use serde_json::{Value, json};

use crate::requests::blocking;

struct Offer {
    name: &'static str,
    about: &'static str,
    command: &'static str,
    properties: Value,
    required: &'static [&'static str],
    /// What the command is given where the client says nothing.
    usual: Value,
}

impl Offer {
    fn writes(&self) -> bool {
        coterie_app::table::find(self.command).is_ok_and(|command| command.effect.changes)
    }

    /// One page of the result and then, if there are others, how to get the next.
    fn answer(&self, result: Value, page: usize) -> Result<Vec<ContentBlock>> {
        let pages = pages::pages(result);
        let (name, count) = (self.name, pages.len());
        let shown =
            pages.get(page - 1).ok_or_else(|| ErrorCode::Invalid.because(format!("The last page is {count}.")))?;
        let next = if page < count {
            format!("For the next, call {name} again with the same arguments and \"page\": {}.", page + 1)
        } else {
            "It is the last.".into()
        };
        // Calling a tool that saves again would save twice.
        let note = (count > 1 && !self.writes())
            .then(|| format!("This is page {page} of {count}. Long texts and lists run on from page to page. {next}"));
        Ok([shown.to_string()].into_iter().chain(note).map(ContentBlock::text).collect())
    }
}

fn offers() -> [Offer; 6] {
    let (text, count) = (json!({"type": "string"}), json!({"type": "integer", "minimum": 0}));
    let page = json!({"type": "integer", "minimum": 1, "description": "A long result comes in pages. The first is 1."});
    let offer =
        |name, about, command, required, properties, usual| Offer { name, about, command, properties, required, usual };
    [
        offer(
            "search",
            "Finds the conversations, documents, facts and files that hold all the words.",
            "search",
            &["text"],
            json!({"text": text, "kind": text, "limit": count, "page": page}),
            json!({"limit": 20, "whole_words": true}),
        ),
        offer(
            "recall",
            "Gives the passages that bear on a question, each with its source, speaker and date. Ask in a whole sentence.",
            "memory.recall",
            &["text"],
            json!({"text": text, "page": page}),
            json!({}),
        ),
        offer(
            "read",
            "Reads one item by its id. A conversation comes with its messages.",
            "item.show",
            &["id"],
            json!({"id": text, "last": count, "page": page}),
            json!({}),
        ),
        offer(
            "list",
            "Lists items, newest first. Kinds include conversation, document, context, fact and folder; parent is a folder's id.",
            "item.list",
            &[],
            json!({"kind": text, "parent": text, "offset": count, "limit": count, "page": page}),
            json!({"limit": 50}),
        ),
        offer(
            "save_fact",
            "Remembers one fact.",
            "memory.save",
            &["text"],
            json!({"text": text, "entities": {"type": "array", "items": text}}),
            json!({}),
        ),
        offer(
            "save_document",
            "Saves a new Markdown document.",
            "item.add",
            &["title", "body"],
            json!({"title": text, "body": text}),
            json!({"kind": "document"}),
        ),
    ]
}

struct Memory {
    app: App,
    workspace: String,
    offers: Vec<Offer>,
}

impl ServerHandler for Memory {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new("coterie", env!("CARGO_PKG_VERSION")))
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListToolsResult, ErrorData> {
        let tool = |offer: &Offer| {
            let schema = rmcp::model::object(
                json!({"type": "object", "properties": offer.properties, "required": offer.required}),
            );
            Tool::new(offer.name, offer.about, schema).annotate(ToolAnnotations::new().read_only(!offer.writes()))
        };
        Ok(ListToolsResult::with_all_items(self.offers.iter().map(tool).collect()))
    }

    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        _: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let offer = self.offers.iter().find(|offer| offer.name == request.name);
        let offer = offer.ok_or_else(|| {
            ErrorData::invalid_params("There is no such tool. Saving needs `coterie mcp --allow-writes`.", None)
        })?;
        let (app, workspace, command, mut args) =
            (self.app.clone(), self.workspace.clone(), offer.command, offer.usual.clone());
        // Only what is offered gets through, so that a client cannot reach another workspace or change an item.
        for (name, value) in
            request.arguments.into_iter().flatten().filter(|(name, _)| offer.properties.get(name).is_some())
        {
            args[name] = value;
        }
        let page = args.as_object_mut().and_then(|args| args.remove("page")).unwrap_or_default();
        let page = serde_json::from_value::<Option<NonZeroUsize>>(page)
            .map_err(|_| ErrorData::invalid_params("A page is a whole number, from 1.", None))?;
        let result = blocking(move || app.call(command, Some(&workspace), args)).await;
        Ok(match result.and_then(|result| offer.answer(result, page.map_or(1, NonZeroUsize::get))) {
            Ok(content) => CallToolResult::success(content),
            Err(error) => CallToolResult::error(vec![ContentBlock::text(error.message)]),
        }
        .into())
    }
}

/// Returns when the client closes the connection.
pub fn serve(app: &App, workspace: String, allow_writes: bool) -> Result<()> {
    let memory = Memory {
        app: app.clone(),
        workspace,
        offers: offers().into_iter().filter(|offer| allow_writes || !offer.writes()).collect(),
    };
    tokio::runtime::Runtime::new()?.block_on(async {
        let service = memory.serve(rmcp::transport::stdio()).await;
        service
            .map_err(|error| ErrorCode::Invalid.because(format!("The MCP client did not start a session: {error}.")))?
            .waiting()
            .await
            .ok();
        Ok(())
    })
}
