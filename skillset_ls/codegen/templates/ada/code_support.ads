--  What the body of a CODE transition may use.

package Code_Support is

   procedure Allow_Abort;
   --  A time-out aborts a body at its next delay or entry call. Call this
   --  in a long computation that has neither.

   procedure Use_Processor (Span : Duration);
   --  Stands in for real work.

end Code_Support;
