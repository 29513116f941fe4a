"""Single allocation, with congestion at the hubs and economies of scale between them."""
