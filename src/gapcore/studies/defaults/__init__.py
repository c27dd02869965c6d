"""Every output-gap method with its defaults, on the economies of the World Economic Outlook."""
