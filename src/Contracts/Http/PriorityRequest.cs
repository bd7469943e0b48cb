namespace Coppice.Contracts.Http;

/// <summary>The body of <c>POST /batches/{id}/priority</c>.</summary>
internal sealed record PriorityRequest(int? Priority);
